// Finds an item's mentions again, with the name model and the judge beside the rules.
import type { Mention, MentionType } from '../contracts/insights.js';
import type { Judge, NameFinder } from '../models/readers.js';
import { isFirstName, isFunctionWord, timesHeard } from './english.js';
import { toMentions } from './mentions.js';
import { shareSeenAs, type Vote } from './name-types.js';
import { findRemarks } from './opinions.js';
import { markRecommended } from './recommendations.js';
import type { Sentence } from './sentences.js';
import { type FoundNames, sightingsIn, wordsAround } from './sightings.js';
import { type Thing, thingsIn, type Verdicts } from './things.js';
import { hasCapital, type Word } from './words.js';

export interface MentionReaders {
  names: NameFinder;
  judge: Judge;
}

/** After this many readings of a word, more hardly change its type. It leaves a third of an episode to be read. */
const READINGS_A_WORD = 4;
/** These bound the cost. An hour's episode seldom reaches them; beyond them the rules go on alone. */
const MOST_WORDS_READ = 25_000;
const MOST_NAMES_JUDGED = 50;
/** A word heard this often in SUBTLEXus opens sentences for its own sake. */
const EVERYDAY_COUNT = 1500;

function mayBeName(word: Word, index: number): boolean {
  if (!hasCapital(word) || isFunctionWord(word.lower)) return false;
  return index > 0 || timesHeard(word.lower) < EVERYDAY_COUNT || isFirstName(word.lower);
}

async function readNames(sentences: readonly Sentence[], finder: NameFinder): Promise<FoundNames> {
  const readings = new Map<string, number>();
  const chosen: [position: number, text: string][] = [];
  let wordsRead = 0;
  for (const [position, { text, words }] of sentences.entries()) {
    const capitalised = words.filter(mayBeName).map((word) => word.text);
    const isNews = capitalised.some((word) => (readings.get(word) ?? 0) < READINGS_A_WORD);
    if (!isNews || wordsRead + words.length > MOST_WORDS_READ) continue;
    for (const word of capitalised) readings.set(word, (readings.get(word) ?? 0) + 1);
    wordsRead += words.length;
    chosen.push([position, text]);
  }
  const found = await finder.find(chosen.map(([, text]) => text));
  return new Map(chosen.map(([position], index) => [position, found[index] ?? []]));
}

const KINDS = ['person', 'company', 'software', 'website', 'book', 'event', 'place', 'show', 'other'] as const;
/** The judge guesses "website", "book" and "person" for whatever it does not know, so those earn no vote. */
const TRUSTED: Partial<Record<(typeof KINDS)[number], [type: MentionType, least: number, weight: number]>> = {
  software: ['product', 0.8, 3.5],
  company: ['organization', 0.25, 2.5],
  event: ['other', 0.6, 5],
  show: ['other', 0.6, 5],
};

/** How much hangs on the judge's word: most where a list of people, books or organisations could gain a wrong entry. */
function doubtAbout({ name, type, speaks, margin, uses }: Thing): number {
  if (speaks || type === 'website' || margin > 5 || (type === 'person' && isFirstName(name.toLowerCase()))) return 0;
  const isListed = type === 'person' || type === 'book' || type === 'organization' || type === 'place';
  return (isListed ? 3 : 1) + 2 * shareSeenAs(uses, 'organization', 0.5) + Math.min(1, uses.length / 5);
}

async function judgeKinds(things: readonly Thing[], judge: Judge): Promise<Verdicts> {
  const doubtful = things
    .filter((thing) => doubtAbout(thing) > 0)
    .sort((a, b) => doubtAbout(b) - doubtAbout(a))
    .slice(0, MOST_NAMES_JUDGED);
  const prompts = doubtful.map(({ name, sightings }) => {
    const use = sightings.find(({ sentence }) => sentence.words.length > 6) ?? sightings[0];
    const options = 'A person, company, software, website, book, event, place, show or other?';
    return `${use ? wordsAround(use, 100) : ''}\n\nWhat is "${name}" in this text? ${options}`;
  });
  const weights = await judge.weigh(prompts, KINDS);
  const votesOf = (logs: readonly number[] = []): Vote[] =>
    KINDS.flatMap((kind, index): Vote[] => {
      const [type, least = 1, weight = 0] = TRUSTED[kind] ?? [];
      return type && Math.exp(logs[index] ?? -Infinity) >= least ? [[type, weight]] : [];
    });
  return new Map(doubtful.map(({ name }, index) => [name, votesOf(weights[index])]));
}

/** For English. Its rules take a moment for each hour of talk, so the server runs it in a thread. */
export async function refineMentions(
  sentences: readonly Sentence[],
  { names, judge }: MentionReaders,
): Promise<Mention[]> {
  const sightings = sightingsIn(sentences, 'en', await readNames(sentences, names));
  const verdicts = await judgeKinds(thingsIn(sentences, sightings, 'en', new Map()), judge);
  const things = thingsIn(sentences, sightings, 'en', verdicts);
  markRecommended(sentences, things);
  return toMentions(
    things,
    findRemarks(sentences, things, 'en').filter(({ isPlain }) => isPlain),
  );
}
