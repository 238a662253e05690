import { analyse } from '../text/analyse.js';
import { stem } from '../text/stem.js';
import { isStopWord } from '../text/stop-words.js';
import { splitWords } from '../text/words.js';
import { atomsOf, SPEAKER_MARK, splitAtoms } from './atoms.js';
import { highlight } from './highlight.js';

export interface QueryWord {
  /** Folded. */
  word: string;
  /** Several for a word like `node.js`. */
  atoms: string[];
  /** Like IT or WHO, which are no stop words. */
  isCapitals: boolean;
  /** The user may still be typing it. */
  isPrefix: boolean;
}

export interface WeightedWord extends QueryWord {
  weight: number;
}

export interface Query {
  /** What is asked for, without operators and without what is excluded. */
  text: string;
  words: QueryWord[];
  /** Each as its atoms. A passage must hold them all. */
  phrases: string[][];
  /** Any form of these words rules a passage out. */
  excludedWords: string[];
  excludedPhrases: string[][];
}

/** A minus excludes only at the start of a word, so `-5`, `x-ray` and `--force` are searched for. */
const OPERATOR = /(?<quoteMinus>(?<!\S)-)?(?:["“„«「](?<quoted>[^"“”«»「」]*)["”“»」])|(?<!\S)-(?<excluded>\p{L}\S*)/gu;

/** Words that frame a request ("what did they say about…") and seldom appear in its answer. */
const FRAMING = new Set(
  'summarize summarise summary discuss discussion say said talk think thought mention tell opinion explain describe'
    .split(' ')
    .map((word) => stem(word)),
);
const FRAMING_WEIGHT = 0.3;
/** Bounds the work that one pasted page can cause. */
const MAX_WORDS = 48;
const MAX_NAME_WORDS = 4;

/** Reads what someone typed into a search box: words, `"a phrase"`, `-word` and `-"a phrase"`. */
export function parseQuery(typed: string, { prefix = false, exclusions = true } = {}): Query {
  const query: Query = { text: '', words: [], phrases: [], excludedWords: [], excludedPhrases: [] };
  let from = 0;
  for (const { 0: operator, index, groups } of typed.matchAll(OPERATOR)) {
    addWords(query, typed.slice(from, index), false);
    from = index + operator.length;
    const { quoteMinus, quoted, excluded } = groups!;
    if (excluded && exclusions) addExclusion(query, excluded);
    else if (excluded) addWords(query, excluded, false);
    else addPhrase(query, quoted!, quoteMinus && exclusions ? query.excludedPhrases : query.phrases);
  }
  addWords(query, typed.slice(from), prefix);
  return { ...query, text: query.text.trim() };
}

function addWords(query: Query, text: string, prefix: boolean): void {
  query.text += text;
  for (const word of splitWords(text)) {
    query.words.push({
      word: word.word,
      atoms: atomsOf(text, word).map((atom) => atom.word),
      isCapitals: /^\p{Lu}{2,}$/u.test(text.slice(word.from, word.to)),
      isPrefix: prefix && word.to === text.length,
    });
  }
}

function addPhrase(query: Query, text: string, phrases: string[][]): void {
  const atoms = splitAtoms(text).map(({ word }) => word);
  if (atoms.length > 0) phrases.push(atoms);
  if (phrases === query.phrases) query.text += text;
}

function addExclusion(query: Query, text: string): void {
  const words = splitWords(text);
  const isOneAtom = words.length === 1 && atomsOf(text, words[0]!)[0] === words[0];
  if (isOneAtom) query.excludedWords.push(words[0]!.word);
  else addPhrase(query, text, query.excludedPhrases);
}

/** The words worth looking up, each once. Stop words count only in a query that has nothing else. */
export function weighWords({ words, phrases }: Query, language: string): WeightedWord[] {
  const telling = words.filter(
    ({ word, isCapitals, isPrefix }) => isCapitals || isPrefix || !isStopWord(word, language),
  );
  const kept = telling.length > 0 || phrases.length > 0 ? telling : words;
  const distinct = new Map(kept.map((word) => [stem(word.word, language), word]));
  return [...distinct]
    .slice(0, MAX_WORDS)
    .map(([term, word]) => ({ ...word, weight: FRAMING.has(term) ? FRAMING_WEIGHT : 1 }));
}

/** Of the languages being searched, commonest first, and English, the one with most stop words in the query. */
export function languageOf({ words }: Query, languages: readonly string[]): string {
  const stopWordsIn = (language: string): number => words.filter(({ word }) => isStopWord(word, language)).length;
  const [commonest = 'en'] = languages;
  // One stop word proves little: "war" and "die" are German ones.
  return [...languages, 'en'].reduce(
    (best, next) => (stopWordsIn(next) > Math.max(1, stopWordsIn(best)) ? next : best),
    commonest,
  );
}

/** Each short run of the query's words, as it would be indexed if it were a speaker's name. */
export function possibleSpeakers(query: Query): string[] {
  const words = query.words.slice(0, MAX_WORDS).map(({ word }) => word);
  return words.flatMap((_, from) =>
    Array.from({ length: MAX_NAME_WORDS }, (_, more) => SPEAKER_MARK + words.slice(from, from + more + 1).join(' ')),
  );
}

export function hasExclusions({ excludedWords, excludedPhrases }: Query): boolean {
  return excludedWords.length + excludedPhrases.length > 0;
}

export function isExcluded({ excludedWords, excludedPhrases }: Query, text: string, language: string | null): boolean {
  const terms = new Set(excludedWords.map((word) => stem(word, language ?? undefined)));
  const words = new Map(excludedWords.map((word) => [word, 1]));
  return (
    analyse(text, language).some(({ term }) => terms.has(term)) ||
    highlight(text, { words, phrases: excludedPhrases }).length > 0
  );
}
