import type { Mention, MentionType } from '../contracts/insights.js';
import type { Range } from '../text/range.js';
import { findAdverts } from './asides.js';
import { isDictionaryWord } from './english.js';
import { groupBy, groupsByKey } from '../lists/group-by.js';
import { isIntroduced, nearBooks, type Surroundings, typeOfName } from './name-types.js';
import { findNames } from './names.js';
import { type Candidate, deservesMention, notability } from './notability.js';
import { findRecommendation, isInPassing } from './recommendations.js';
import { locationOf, type Sentence } from './sentences.js';
import { namesOfSpeakers } from './speakers.js';
import { findWebsites } from './websites.js';
import { isAcronym, overlap } from './words.js';

export const MAX_LOCATIONS = 20;
/** Only something like an encyclopaedia has more. Websites, books and recommendations are kept however many there are. */
const MOST_MENTIONS = 5000;
const MAX_QUOTE_LENGTH = 400;
/** "I recommend it" is about something named at most this many sentences away. */
const POINTING_SENTENCES = 3;

/** Set by reading the mentions of 58 Changelog Media episodes. */
const PRODUCT_SHARE = 0.4;
const FEWEST_PRODUCTS = 8;

const SUBTITLE = /: .+/;
const LISTED = /^(?:,|,? (?:and|or|versus|vs\.?)) $|^\/$/;

interface Sighting extends Range, Surroundings {
  name: string;
  url?: string;
  sentence: Sentence;
  position: number;
  recommended: boolean;
}

interface Group extends Candidate {
  sightings: Sighting[];
}

/** Spellings with the same key are one thing: "Node.js" and "NodeJS", "The Pragmatic Programmer" with or without "The". */
export function mentionKey(name: string): string {
  return name
    .toLowerCase()
    .replace(/^the /, '')
    .replace(/[\s.'’_-]/g, '');
}

function sightingsIn(sentences: readonly Sentence[], language: string | undefined): Sighting[] {
  const nearBook = nearBooks(sentences);
  const names = findNames(sentences, language, nearBook);
  return sentences.flatMap((sentence, position) => {
    const { text } = sentence;
    const websites = findWebsites(text);
    const others = (names[position] ?? [])
      .filter(
        (name) =>
          !websites.some((site) => overlap(site, name)) &&
          !/[@/]/.test(text.charAt(name.from - 1)) &&
          text[name.to] !== '@',
      )
      .map((name) => ({ ...name, name: text.slice(name.from, name.to) }));
    return [...websites, ...others]
      .sort((a, b) => a.from - b.from)
      .map((found) => {
        const around = {
          before: text.slice(Math.max(0, found.from - 70), found.from),
          after: text.slice(found.to, found.to + 70),
        };
        return { ...found, ...around, nearBook: nearBook[position] ?? false, sentence, position, recommended: false };
      });
  });
}

function toGroup(sightings: Sighting[], speakers: ReadonlySet<string>, language: string | undefined): Group {
  const spellings = groupBy(sightings, (sighting) => sighting.name).sort((a, b) => b.length - a.length);
  const { name = '', url } = spellings[0]?.[0] ?? {};
  const speaks = speakers.has(name.toLowerCase());
  const { type, evidence } = url ? { type: 'website' as const, evidence: 0 } : typeOfName(name, sightings, language);
  const introduced = sightings.some(isIntroduced);
  return { name, type: speaks ? 'person' : type, evidence, introduced, speaks, uses: sightings, sightings };
}

/** "Kelsey" and "Hightower" count towards "Kelsey Hightower", unless two people in the item share that name. */
function mergeShortNames(groups: Group[]): Group[] {
  const people = groups.filter(({ type, name }) => type === 'person' && name.includes(' '));
  const bearers = new Map<string, Group[]>();
  for (const person of people) {
    const parts = person.name.split(' ');
    for (const part of [parts[0] ?? '', parts.at(-1) ?? '']) bearers.set(part, [...(bearers.get(part) ?? []), person]);
  }
  return groups.filter((group) => {
    const [bearer, another] = bearers.get(group.name) ?? [];
    if (!bearer || (group.type !== 'person' && group.type !== 'other' && !bearer.speaks)) return true;
    if (!another) bearer.sightings = [...bearer.sightings, ...group.sightings].sort((a, b) => a.position - b.position);
    return false;
  });
}

/** In "Vim, Emacs and Zed", a name that nothing else explains is of the same type as those beside it. */
function typeByCompany(sightings: readonly Sighting[], groups: readonly Group[]): void {
  const groupOf = new Map(groups.flatMap((group) => group.sightings.map((sighting) => [sighting, group])));
  const pairs = sightings.flatMap((left, index) => {
    const right = sightings[index + 1];
    const isListed = right?.position === left.position && LISTED.test(left.sentence.text.slice(left.to, right.from));
    return isListed ? [[groupOf.get(left), groupOf.get(right)]] : [];
  });
  for (const [known, unknown] of [...pairs, ...pairs.map((pair) => pair.toReversed()).reverse()]) {
    if (!known || known.type === 'website' || unknown?.type !== 'other' || unknown.evidence > 0) continue;
    const needsFullName = known.type === 'person' || known.type === 'book';
    if (!needsFullName || (known.name.includes(' ') && unknown.name.includes(' '))) unknown.type = known.type;
  }
}

/** Where most typed names are of products, so is nearly every coined word that nothing explains. In a history, none is. */
function typeByMajority(groups: readonly Group[]): void {
  const typed = groups.filter(({ type, speaks }) => type !== 'other' && type !== 'website' && !speaks);
  const products = typed.filter(({ type }) => type === 'product').length;
  if (products < FEWEST_PRODUCTS || products < PRODUCT_SHARE * typed.length) return;
  for (const group of groups) {
    const isCoined = /^\p{Lu}\p{Ll}{2,}$/u.test(group.name) && !isDictionaryWord(group.name.toLowerCase());
    if (group.type === 'other' && group.evidence === 0 && isCoined) group.type = 'product';
  }
}

const RECOMMENDABLE: readonly MentionType[] = ['book', 'website', 'product', 'other'];

/** A sponsor's message is paid for, so nothing in an advert counts as recommended. */
function markRecommended(sentences: readonly Sentence[], groups: readonly Group[]): void {
  const adverts = findAdverts(sentences);
  const things = groups
    .filter(({ type, name }) => RECOMMENDABLE.includes(type) && !isAcronym(name))
    .sort((a, b) => RECOMMENDABLE.indexOf(a.type) - RECOMMENDABLE.indexOf(b.type))
    .flatMap((group) =>
      group.sightings.filter(({ before, after, url }) => url !== undefined || !isInPassing(before, after)),
    );
  const byPosition = groupsByKey(things, ({ position }) => position);
  // "It" is not a name that was only dropped on the way, with nothing said of what it is.
  const dropped = new Set(
    groups.flatMap((group) =>
      group.type === 'other' && group.evidence === 0 && !group.introduced ? group.sightings : [],
    ),
  );
  const mainIn = (position: number): Sighting[] =>
    adverts.has(position)
      ? []
      : (byPosition
          .get(position)
          ?.filter((sighting) => !dropped.has(sighting))
          .slice(0, 1) ?? []);
  for (const [position, { text }] of sentences.entries()) {
    const recommendation = adverts.has(position) ? undefined : findRecommendation(text);
    if (!recommendation) continue;
    let meant = (byPosition.get(position) ?? []).filter((sighting) => overlap(sighting, recommendation.reach));
    const { points } = recommendation;
    for (let step = 1; points && meant.length === 0 && step <= POINTING_SENTENCES; step++) {
      meant = mainIn(points === 'back' ? position - step : position + step);
    }
    for (const sighting of meant) sighting.recommended = true;
  }
}

/** The sentence, or of a very long one the whole words around the name. */
function quoteOf({ sentence: { text }, from, to }: Sighting): string {
  if (text.length <= MAX_QUOTE_LENGTH) return text;
  const margin = MAX_QUOTE_LENGTH / 2;
  const before = text.slice(Math.max(0, from - margin), from);
  const after = text.slice(to, to + margin);
  const opening = from > margin ? before.slice(before.search(/[\s。，、]|$/) + 1) : before;
  const closing = to + margin < text.length ? after.slice(0, Math.max(0, after.lastIndexOf(' '))) : after;
  return opening + text.slice(from, to) + closing;
}

function toMention({ name, type, sightings }: Group): Mention {
  const perSentence = groupBy(sightings, ({ position }) => position).flatMap(
    (same) => same.find((sighting) => sighting.recommended) ?? same.slice(0, 1),
  );
  const kept = perSentence.toSorted((a, b) => Number(b.recommended) - Number(a.recommended)).slice(0, MAX_LOCATIONS);
  const locations = kept
    .sort((a, b) => a.position - b.position)
    .map((sighting) => ({
      quote: quoteOf(sighting),
      ...locationOf(sighting.sentence),
      ...(sighting.recommended && { recommended: true }),
    }));
  const recommended = sightings.some((sighting) => sighting.recommended);
  return { name, type, count: sightings.length, recommended, url: sightings[0]?.url, locations };
}

/** Everything that the item names, most notable first. */
export function findMentions(sentences: readonly Sentence[], language: string | undefined): Mention[] {
  const speakers = namesOfSpeakers(sentences);
  const sightings = sightingsIn(sentences, language);
  const names = new Set(sightings.map(({ name }) => name));
  const singular = (name: string): string =>
    name.endsWith('s') && names.has(name.slice(0, -1)) ? name.slice(0, -1) : name;
  const spelledAlike = groupBy(sightings, ({ name, url }) =>
    url ? `/${name.toLowerCase()}` : mentionKey(singular(name.replace(SUBTITLE, ''))),
  );
  const groups = mergeShortNames(spelledAlike.map((same) => toGroup(same, speakers, language))).filter((group) =>
    deservesMention(group, language),
  );
  typeByCompany(sightings, groups);
  typeByMajority(groups);
  markRecommended(sentences, groups);
  return groups
    .map((group) => ({ group, mention: toMention(group) }))
    .map(({ group, mention }) => ({ mention, score: notability(group, mention) }))
    .sort((a, b) => b.score - a.score)
    .map(({ mention }) => mention)
    .filter(
      ({ type, recommended }, rank) => rank < MOST_MENTIONS || recommended || type === 'website' || type === 'book',
    );
}
