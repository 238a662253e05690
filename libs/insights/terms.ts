// What an item is compared by: the words and two-word phrases that it uses far more than everyday speech does.
import { fold } from '../text/fold.js';
import { stem } from '../text/stem.js';
import { isStopWord } from '../text/stop-words.js';
import { hasClass, isEnglish, isFunctionWord, isUsuallyCapitalised, timesHeard, wordSet } from './english.js';
import type { Sentence } from './sentences.js';
import { namesOfSpeakers } from './speakers.js';
import { hasCapital, type Word } from './words.js';

export interface Term {
  /** Stemmed, so the same in every item. A phrase's stems have a space between them. */
  key: string;
  /** As the item most often writes it. */
  label: string;
  count: number;
  surprise: number;
  /** It names a thing, so it can be shown as a topic. "Deploy" and "faster" only help to compare. */
  isTopic: boolean;
}

export interface Terms {
  byKey: Map<string, Term>;
  /** The keys in each sentence, in the order of the sentences. */
  bySentence: string[][];
}

/** Talk and prose of every subject is full of these, though film subtitles are not. */
export const VAGUE_WORDS = wordSet(`
  able amazing approach aspect awesome bad based big bit bunch called case certain come comes coming cool couple course
  current day days different easy end episode example excited exciting fact feel find first folks fun general give good
  great guess guy guys hard help idea important including interested interesting kind know known large last later laughs
  laughter little long look looking lot lots love made main make makes making mean means mention mentioned need new next nice
  number part particular people perspective piece place podcast point possible problem put question real reason right said say
  saying see sense set show similar simple small sort specific start started stuff super take talk talked talking tend terms thing
  things think thinking thought three time times today ton topic try trying two type unintelligible use used useful uses using
  various want wanted way ways whole work worked working works year years crosstalk article paper study method methods result results http https listeners al et`);
export const BEFORE_NOUN = wordSet(
  'a an the of about on in for with our your my their its this these those some no between',
);
const SUBTITLE_WORDS = 51_000_000;
/** Stands in for a word's count in languages that have no frequency list here: longer words are rarer. */
const assumedCount = (word: string): number => 20_000 / Buffer.byteLength(word) ** 2;

interface Tally {
  spellings: Map<string, number>;
  count: number;
  usedAsNoun: number;
}

function isContentWord({ lower }: Word, language: string | undefined): boolean {
  if (!/^\p{L}./u.test(lower) || lower.length > 40) return false;
  if (!isEnglish(language))
    return !isStopWord(fold(lower), language) && !/^\p{sc=Latin}{1,3}$|^\p{sc=Hiragana}+$/u.test(lower);
  return !isFunctionWord(lower) && !VAGUE_WORDS.has(lower) && !hasClass(lower, 'TextValue', 'Expression');
}

export function couldBeNoun(word: string, language: string | undefined): boolean {
  const lower = word.toLowerCase();
  if (language === 'de') return word !== lower;
  if (!isEnglish(language) || /.\p{Lu}/u.test(word)) return true;
  if (
    /.{3}(?:ly|ed|ous|ful|able|ical|ional|ive|ural|[aeiou]tory)$|.{4}(?:tic|mic|nic|cic|eral)$|^(?:\d+|two|three|four|five|six|ad)-/.test(
      lower,
    )
  )
    return false;
  return !hasClass(lower, 'Adjective', 'Comparative', 'Superlative', 'Adverb', 'PastTense', 'Participle', 'Month');
}

/** How surprising one use of a word or phrase is, in nats, given how rare it is in everyday speech. */
export function surpriseOf(label: string, language: string | undefined): number {
  const counts = label
    .toLowerCase()
    .split(' ')
    .map((word) => (isEnglish(language) ? timesHeard(word) : assumedCount(word)));
  // "Go" and "Rust" as names are far rarer than the words that they are spelled like.
  const isName = /^\p{Lu}/u.test(label) && language !== 'de' && !isUsuallyCapitalised(label.toLowerCase());
  const heard = Math.min(...counts, isName ? 200 : Infinity) / (counts.length > 1 ? 10 : 1);
  // A word must be this much commoner here than in speech at large before it says anything: 1 in 5,000 words.
  return Math.max(0, Math.log(SUBTITLE_WORDS / 5000 / (heard + 20)));
}

export function commonest(spellings: ReadonlyMap<string, number>): string {
  return [...spellings].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

function toTerm(key: string, tally: Tally, language: string | undefined): Term {
  const label = commonest(tally.spellings);
  const isNoun = couldBeNoun(label.split(' ').at(-1) ?? '', language);
  const isTopic = isNoun && (!isEnglish(language) || tally.usedAsNoun * 3.5 >= tally.count);
  return { key, label, count: tally.count, surprise: surpriseOf(label, language), isTopic };
}

/** The speakers' own names are left out: they say who is talking, not what about. */
export function findTerms(sentences: readonly Sentence[], language: string | undefined): Terms {
  const speakerNames = namesOfSpeakers(sentences);
  const tallies = new Map<string, Tally>();

  const bySentence = sentences.map(({ words }) => {
    const keys: string[] = [];
    const count = (key: string, from: number, to: number): void => {
      const phrase = words.slice(from, to + 1);
      const tally = tallies.get(key) ?? {
        spellings: new Map<string, number>(),
        count: 0,
        usedAsNoun: 0,
      };
      const spelling = phrase.map((word) => word.text).join(' ');
      // The capital that opens a sentence is no guide to the spelling.
      tally.spellings.set(spelling, (tally.spellings.get(spelling) ?? 0) + (from === 0 ? 0.1 : 1));
      tally.count++;
      if (BEFORE_NOUN.has(words[from - 1]?.lower ?? '') || (from > 0 && phrase.every(hasCapital))) tally.usedAsNoun++;
      tallies.set(key, tally);
      keys.push(key);
    };
    let previous: string | undefined;
    for (const [index, word] of words.entries()) {
      const counts =
        isContentWord(word, language) && !word.gap.endsWith('/') && !(speakerNames.has(word.lower) && hasCapital(word));
      const key = counts ? keyOf(word, index, language) : undefined;
      if (key) count(key, index, index);
      if (key && previous && previous !== key && word.gap === ' ') count(`${previous} ${key}`, index - 1, index);
      previous = key;
    }
    return keys;
  });

  const kept = [...tallies].filter(([key, tally]) => tally.count > 1 || !key.includes(' '));
  return { byKey: new Map(kept.map(([key, tally]) => [key, toTerm(key, tally, language)])), bySentence };
}

/** A very common word with a capital in mid-sentence is a name, and is kept apart from the word: "Go" from "go". */
function keyOf(word: Word, index: number, language: string | undefined): string {
  const isName = index > 0 && word.gap === ' ' && hasCapital(word) && timesHeard(word.lower) > 10_000;
  return isName ? word.text : stem(fold(word.lower), language);
}

/** Surprise counts for less than use, or one rare name would outrank the everyday word that the item is about. */
function importance({ key, count, surprise }: Term): number {
  return Math.log(1 + count) * Math.min(5, surprise) ** 0.6 * (key.includes(' ') ? 1.2 : 1);
}

/** Most important first. A word that mostly comes in one phrase gives way to it, as "neural" to "neural network". */
export function rankTerms(terms: Iterable<Term>): Term[] {
  const all = [...terms];
  const inPhrase = new Map<string, number>();
  for (const { key, count } of all.filter((term) => term.isTopic && term.key.includes(' '))) {
    for (const part of key.split(' ')) inPhrase.set(part, Math.max(count, inPhrase.get(part) ?? 0));
  }
  return all
    .map((term) => ({ ...term, isTopic: term.isTopic && (inPhrase.get(term.key) ?? 0) * 2 <= term.count }))
    .map((term) => ({ term, weight: importance(term) }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ term }) => term);
}
