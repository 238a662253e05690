// Answers "who is the guest?" from who speaks, and from how the item introduces them.
import { findMentions } from '../insights/mentions.js';
import { count, type Draft, type Entry, list } from './draft.js';
import type { Role } from './intent.js';
import { mergeEntries } from './mention-list.js';
import { evidenceOf, type Line } from './source.js';
import { flatten } from './matching.js';

export interface Person {
  name: string;
  /** As the item says it. Whoever opens it is taken for a host. */
  role: Role | undefined;
  /** How they are introduced, or else their first words. */
  introduction: [Line, ...Line[]];
  /** The sentence that introduces them, counted from the start. Undefined if none does. */
  introducedAt: number | undefined;
}

/** What a transcriber calls a voice that it cannot name. */
const PLACEHOLDER = /^(?:(?:speaker|spk|unknown)[ _-]?)?(?:\d*|[a-z])$/i;
const PRESENTS =
  /\b(?:guests?|(?:co-?)?host(?:s|ed)?|joined|joining|welcome|with (?:me|us)|we have|we['’]ve got|my name is|i['’]m|i am|(?:talking|speaking) (?:to|with))\b/i;
const ROLE_WORDS = /\b(?:(guests?)|(?:your|my|our|the) (?:co-?)?hosts?|hosted by|myself|panell?ists?)\b/gi;
/** Where voices have no names, people are looked for in this many opening sentences: about five minutes of talk. */
const OPENING_SENTENCES = 60;
/** A voice with less of the words than this is a jingle or a clip. */
const FEWEST_SHARE = 0.005;

/** The role word that stands last before the name, in its sentence or the one before: "Our guest is a vet. Welcome, Ines." */
function roleIn(name: string, introduction: readonly Line[]): Role | undefined {
  const text = introduction.map((line) => line.text).join(' ');
  const before = text.slice(0, Math.max(0, text.lastIndexOf(name.split(' ')[0] ?? name)));
  const word = [...before.matchAll(ROLE_WORDS)].at(-1);
  return word && (word[1] ? 'guest' : 'host');
}

function personOf(name: string, lines: readonly Line[]): Person | undefined {
  const firstTurn = lines.findIndex(({ speaker }) => speaker === name);
  const early = lines.slice(0, Math.max(firstTurn + 1, OPENING_SENTENCES));
  const line = [name, name.split(' ')[0] ?? name]
    .map((words) => early.find(({ text }) => flatten(text).includes(flatten(words))))
    .find(Boolean);
  const first = line ?? lines[firstTurn];
  if (!first) return undefined;

  const announcement =
    line && !roleIn(name, [line]) && line.previous?.speaker === line.speaker ? line.previous : undefined;
  const introduction: Person['introduction'] =
    announcement && /\bguests?\b/i.test(announcement.text) ? [announcement, first] : [first];
  const role = firstTurn === 0 ? 'host' : line && roleIn(name, introduction);
  return { name, role, introduction, introducedAt: line && lines.indexOf(line) };
}

/** Those who say most come first. */
function namesIn(lines: readonly Line[]): string[] {
  const wordsSaid = new Map<string, number>();
  for (const { speaker, words } of lines) {
    if (speaker && !PLACEHOLDER.test(speaker)) wordsSaid.set(speaker, (wordsSaid.get(speaker) ?? 0) + words.length);
  }
  const total = lines.reduce((sum, { words }) => sum + words.length, 0);
  if (wordsSaid.size > 0)
    return [...wordsSaid]
      .filter(([, words]) => words >= FEWEST_SHARE * total)
      .sort((a, b) => b[1] - a[1])
      .map(([name]) => name);
  return findMentions(lines.slice(0, OPENING_SENTENCES), lines[0]?.source.language)
    .filter(({ type, locations }) => type === 'person' && locations.some(({ quote }) => PRESENTS.test(quote)))
    .map(({ name }) => name);
}

/** The people who take part in one item, given all of its lines. */
export function peopleIn(lines: readonly Line[]): Person[] {
  return namesIn(lines).flatMap((name) => personOf(name, lines) ?? []);
}

function toEntries(people: readonly Person[]): Entry[] {
  return mergeEntries(
    people.map(({ name, introduction }) => ({ name, type: 'person', evidence: [evidenceOf(introduction)] })),
  );
}

/** Few shows call every guest one. They bring on their regulars first, and seldom introduce a host at all. */
function mayBeGuests(people: readonly Person[]): Person[] {
  const announced = people.flatMap(({ role, introducedAt }) => (role === 'guest' ? (introducedAt ?? []) : []));
  const from = announced.length > 0 ? Math.min(...announced) : 0;
  const others = people.filter(({ role }) => role !== 'host');
  const introduced = others.filter(({ introducedAt = -1 }) => introducedAt >= from);
  return introduced.length > 0 ? introduced : others;
}

function headingOf(role: Role | undefined, size: number, people: readonly Person[]): string {
  if (!role) return `${count(size, 'person takes', 'people take')} part:`;
  const perhaps = people.every((person) => person.role === role) ? '' : ', to judge by who is introduced';
  return `${size === 1 ? `The ${role}` : `The ${role}s`}${perhaps}:`;
}

/** Takes the people of each item. Undefined when nobody can be named. */
export function listSpeakers(role: Role | undefined, byItem: readonly Person[][]): Draft | undefined {
  const everyone = byItem.flat();
  if (everyone.length === 0) return undefined;
  const hosts = new Set(everyone.filter((person) => person.role === 'host').map(({ name }) => name));
  const asked =
    role === 'guest'
      ? byItem.flatMap(mayBeGuests).filter((person) => person.role === 'guest' || !hosts.has(person.name))
      : everyone.filter((person) => !role || person.role === role);
  if (asked.length === 0)
    return list(`Nobody is introduced as a ${role}. Taking part:`, toEntries(everyone), 'extractive');
  const entries = toEntries(asked);
  return list(headingOf(role, entries.length, asked), entries, 'extractive');
}
