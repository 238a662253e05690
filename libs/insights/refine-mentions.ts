// Finds an item's mentions again, with the name model and the judge beside the rules.
import type { Mention } from '../contracts/insights.js';
import type { Judge, NameFinder } from '../models/readers.js';
import { isFirstName, isFunctionWord, timesHeard } from './english.js';
import { judgeKinds, judgeRemarks } from './judge-mentions.js';
import { toMentions } from './mentions.js';
import { isAboutSoftware } from './name-types.js';
import { findRemarks } from './opinions.js';
import { markRecommended } from './recommendations.js';
import type { Sentence } from './sentences.js';
import { type FoundNames, sightingsIn } from './sightings.js';
import { thingsIn } from './things.js';
import { hasCapital, type Word } from './words.js';

export interface MentionReaders {
  names: NameFinder;
  judge: Judge;
}

/** After this many readings of a word, more hardly change its type. It leaves a third of an episode to be read. */
const READINGS_A_WORD = 4;
/** Bounds the cost, at what about eight hours of talk need. Beyond it the rules go on alone. */
const MOST_WORDS_READ = 25_000;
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

/** For English. Its rules take a moment for each hour of talk, so the server runs it in a thread. */
export async function refineMentions(
  sentences: readonly Sentence[],
  { names, judge }: MentionReaders,
): Promise<Mention[]> {
  const sightings = sightingsIn(sentences, 'en', await readNames(sentences, names));
  const setting = { language: 'en', isAboutSoftware: isAboutSoftware(sentences), verdicts: new Map() };
  const verdicts = await judgeKinds(sentences, thingsIn(sentences, sightings, setting), judge);
  const things = thingsIn(sentences, sightings, { ...setting, verdicts });
  markRecommended(sentences, things);
  return toMentions(things, await judgeRemarks(findRemarks(sentences, things, 'en'), judge));
}
