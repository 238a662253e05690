// Who takes part in a conversation. A wrong guest is worse than none, so roles are given only where they are plain.
import { openingOf } from './billing.js';
import { hasClass, isFirstName } from './english.js';
import { isQuestion, type Sentence } from './sentences.js';
import { hasCapital } from './words.js';

export interface Cast {
  /** Those with a name, whoever says most first. Without the guests, if these can be told. */
  speakers: string[];
  /** Those who are interviewed, each with what they are introduced as. */
  guests: string[];
  /** Whether several people are known to speak, named or not. */
  isConversation: boolean;
}

interface Part {
  name: string;
  words: number;
  questions: number;
}

/** A jingle, a clip or a caller has less of the words than this. */
const LEAST_SHARE = 0.015;
/** What a recogniser or a captioner calls someone whose name it does not know. */
const UNNAMED =
  /^(?:speaker|spk|voice|unknown|unidentified|person|participant|host|guest|interview|man$|woman$|.{1,2}$)|\d/i;
const FULL_NAME = String.raw`\p{Lu}[\p{Ll}'’-]{1,20}(?: \p{Lu}[\p{L}'’-]{1,20}){1,2}`;
const INTRODUCES = new RegExp(
  String.raw`\b(?:guests?(?: today| this week)?(?: is| are|,)|joined(?: today)? by|[Jj]oining (?:me|us)(?: today)? (?:is|are)|(?:I['’]m|I am|[Ww]e['’]re|[Ww]e are) (?:here|talking|speaking) (?:with|to)|[Pp]lease welcome) (${FULL_NAME})(?: and (${FULL_NAME}))?(?!['’]|\p{L})`,
  'gu',
);
const PROPER = String.raw`\p{Lu}[\p{L}\d&-]{0,30}(?:\.\p{Ll}{2,4})?`;
/** A post and where it is held: "head gardener at Kew". */
const POST = String.raw`(?:an? |the |one of the )?((?:[\p{L}-]{2,20} ){1,6}?)(?:at|of|for|with) (?:the )?${PROPER}(?: (?:of |& )?${PROPER}){0,3}(?![\p{L}'’])`;

function partsOf(sentences: readonly Sentence[]): Part[] {
  const parts = new Map<string, Part>();
  for (const { speaker: name, words, text } of sentences) {
    if (name === undefined) continue;
    const part = parts.get(name) ?? { name, words: 0, questions: 0 };
    part.words += words.length;
    if (isQuestion(text) && !/, (?:right|you know|okay)\?$/.test(text)) part.questions++;
    parts.set(name, part);
  }
  const all = [...parts.values()].sort((a, b) => b.words - a.words);
  const words = all.reduce((sum, part) => sum + part.words, 0);
  return all.filter((part) => part.words >= words * LEAST_SHARE);
}

/** Guests say far more than anyone else, ask far less, and do not open the show. */
function countGuests(parts: readonly Part[], opener: string | undefined): number {
  const asking = ({ questions, words }: Part): number => questions / words;
  const isInterview = (count: number): boolean => {
    const [guests, hosts] = [parts.slice(0, count), parts.slice(count)];
    const lead = hosts.find(({ name }) => name === opener);
    // Someone who outtalks the host and asks much less may be a second, quieter guest.
    if (!lead || hosts.some((host) => host.words > lead.words && asking(host) < 0.7 * asking(lead))) return false;
    return guests.every((guest) =>
      hosts.every((host) => guest.words > 1.3 * host.words && asking(host) > 2 * asking(guest)),
    );
  };
  return [1, 2, 3].find(isInterview) ?? 0;
}

function isPost(words: string): boolean {
  const head = words.trim().split(' ').at(-1) ?? '';
  if (/\b(?:is|are|was|who|that|not|also|here|back|big|huge|fan|user|believer|listener)\b/.test(words)) return false;
  return hasClass(head.toLowerCase(), 'Actor') || /^C\p{Lu}O$|.{3}(?:er|or|ist)s?$|^(?:lead|head)$/u.test(head);
}

/** "Ann Lee (head gardener at Kew)", if the opening says so of her, or she does. */
function introduced(name: string, opening: readonly Sentence[]): string {
  const byOthers = new RegExp(
    String.raw`^(?:,| is|,? who is|,? who['’]s| -|\. (?:He|She|You)(?: is| are|['’]s|['’]re)) (${POST})`,
    'u',
  );
  const ownWords = new RegExp(String.raw`\bI(?:['’]m| am) (${POST})`, 'u');
  for (const [index, { text, speaker }] of opening.entries()) {
    const at = text.indexOf(name);
    const after = `${text.slice(at + name.length)} ${opening[index + 1]?.text ?? ''}`;
    const [, post, words] = (speaker === name ? ownWords.exec(text) : at >= 0 && byOthers.exec(after)) || [];
    if (post && words && isPost(words)) return `${name} (${post.replace(/^(?:an?|the) /, '')})`;
  }
  return name;
}

export function isNamed(speaker: string | undefined): speaker is string {
  return speaker !== undefined && !UNNAMED.test(speaker);
}

/** Where the transcript names no speakers, those whom the opening presents as being there. */
function presented(opening: readonly Sentence[]): string[] {
  const names = opening.flatMap(({ text }) => [...text.matchAll(INTRODUCES)].flatMap(([, ...found]) => found));
  return [...new Set(names)].filter((name) => name && isFirstName(name.toLowerCase().split(' ')[0] ?? '')).slice(0, 3);
}

const GREETS = /\b(?:hi|hello|hey|thanks|thank you|welcome|I['’]m|I am|my name is|about you|co-?host),? $/i;
/** Some of a tool's or a town's uses look like an address too, as in "do you know, Rust?". */
const SHARE_OF_USES = 0.12;

/** The names by which people address each other, in lower case. They tell who is there, even if no speaker is named, and are no topic. */
export function namesCalled(sentences: readonly Sentence[]): Set<string> {
  const tallies = new Map<string, { uses: number; calls: number }>();
  for (const { text, words } of sentences) {
    const isToSomeone = words.some(({ lower }) => /^you(?:r|'|$)/.test(lower));
    for (const [index, word] of words.entries()) {
      if (!/^\p{Lu}\p{L}*\p{Ll}$/u.test(word.text)) continue;
      const next = words[index + 1];
      const isSetOff =
        (index === 0 || word.gap === ', ') && (!next || (/^(?:,| -) $/.test(next.gap) && !hasCapital(next)));
      const isListed = index > 1 && hasCapital(words[index - 1]!);
      const tally = tallies.get(word.lower) ?? { uses: 0, calls: 0 };
      tally.uses++;
      if (GREETS.test(text.slice(Math.max(0, word.from - 14), word.from))) tally.calls += 2;
      else if (isSetOff && !isListed && (isToSomeone || isQuestion(text) || words.length < 5)) tally.calls++;
      tallies.set(word.lower, tally);
    }
  }
  const called = [...tallies].filter(([, { uses, calls }]) => calls > 1 && calls >= uses * SHARE_OF_USES);
  return new Set(called.map(([name]) => name));
}

export function findCast(sentences: readonly Sentence[]): Cast {
  const parts = partsOf(sentences);
  const opening = openingOf(sentences);
  const names = parts.map(({ name }) => name);
  if (names.length === 0 || !names.every(isNamed)) {
    const guests = presented(opening).map((name) => introduced(name, opening));
    return { speakers: [], guests, isConversation: parts.length > 1 || guests.length > 0 };
  }
  const guests = countGuests(parts, sentences.find(({ speaker = '' }) => names.includes(speaker))?.speaker);
  return {
    speakers: names.slice(guests),
    guests: names.slice(0, guests).map((name) => introduced(name, opening)),
    isConversation: names.length > 1,
  };
}
