import sql, { raw, type Sql } from 'sql-template-tag';
import { backwards, editDistance, intactEnds, mayBeMisheard, soundOf, typoAllowance } from '#libs/search/spelling';
import { isStopWord } from '#libs/text/stop-words';
import { isUnspaced } from '#libs/text/words';
import type { Selection } from './selection.js';
import type { IndexedWord } from './word-index.js';

/** A word in the index that may be what was meant. */
export interface Guess {
  word: IndexedWord;
  factor: number;
  /** It only sounds alike, which counts in transcripts alone. */
  bySound: boolean;
}

const ONE_TYPO = 0.8;
const TWO_TYPOS = 0.45;
const SAME_SOUND = 0.6;
const COMPOUND = 0.6;
const MAX_GUESSES = 12;
const MAX_COMPOUNDS = 30;

/** Languages that write "train station" as one word. */
const COMPOUNDING = new Set(['da', 'de', 'et', 'fi', 'hu', 'is', 'nb', 'nl', 'nn', 'no', 'sv']);
/** In these a word's endings are written on, and there is no stemmer to take them off. */
const UNBROKEN_SCRIPT = /^\p{sc=Hangul}/u;

/** For each word, the indexed words that it may be a typo or a mishearing of, or that join it to another. */
export async function findGuesses(selection: Selection, typed: readonly string[]): Promise<Map<string, Guess[]>> {
  const compounds = selection.lexicons.some(({ language }) => COMPOUNDING.has(language));
  const candidates = await selection.words.findWhere(
    typed.flatMap((word) => [...spellingConditions(word), ...compoundConditions(word, compounds)]),
  );
  const guessesFor = (word: string): Guess[] =>
    candidates
      .flatMap((candidate) => judge(word, candidate) ?? [])
      .sort((a, b) => b.factor - a.factor || b.word.passageCount - a.word.passageCount || a.word.id - b.word.id)
      .slice(0, MAX_GUESSES);
  return new Map(typed.map((word) => [word, guessesFor(word)]));
}

/** A range rather than LIKE, so that the index is used whatever the text holds. */
export function startsWith(column: 'word' | 'backwards', start: string): Sql {
  return sql`${raw(column)} >= ${start} AND ${raw(column)} < ${`${start}\u{10ffff}`}`;
}

function spellingConditions(word: string): Sql[] {
  const typos = typoAllowance(word);
  if (typos === 0) return [];
  const { start, end } = intactEnds(word);
  const sound = soundOf(word);
  // Each typo brings at most one foreign letter. That leaves few words to send and to compare.
  const isClose = sql`length(word) BETWEEN ${word.length - typos} AND ${word.length + typos}
    AND length(translate(word, ${word}, '')) <= ${typos}`;
  return [
    sql`${startsWith('word', start)} AND ${isClose}`,
    sql`${startsWith('backwards', backwards(end))} AND ${isClose}`,
    ...(sound ? [sql`sound = ${sound}`] : []),
  ];
}

function compoundConditions(word: string, inCompoundingLanguage: boolean): Sql[] {
  const shortest = shortestPart(word);
  if (word.length < shortest || !(inCompoundingLanguage || isUnbroken(word))) return [];
  const letters = Array.from(word);
  const parts = letters
    .flatMap((_, cut) => [letters.slice(0, cut).join(''), letters.slice(cut).join('')])
    .filter((part) => part.length >= Math.max(2, shortest));
  const commonest = sql`ORDER BY passage_count DESC, id LIMIT ${MAX_COMPOUNDS}`;
  return [
    sql`${startsWith('word', word)} ${commonest}`,
    sql`${startsWith('backwards', backwards(word))} ${commonest}`,
    sql`word = ANY(${parts}::text[])`,
  ];
}

function isUnbroken(word: string): boolean {
  return isUnspaced(word) || UNBROKEN_SCRIPT.test(word);
}

function shortestPart(word: string): number {
  if (/^\p{sc=Han}/u.test(word)) return 1;
  return isUnbroken(word) ? 2 : 4;
}

function judge(typed: string, candidate: IndexedWord): Guess | undefined {
  const { word, language } = candidate;
  const guess = (factor: number, bySound = false): Guess | undefined =>
    isStopWord(word, language) ? undefined : { word: candidate, factor, bySound };

  const allowance = typoAllowance(typed);
  const typos = allowance > 0 && Math.abs(word.length - typed.length) <= allowance && editDistance(typed, word);
  if (typos && typos <= allowance) return guess(typos === 1 ? ONE_TYPO : TWO_TYPOS);

  const [part, whole] = word.length < typed.length ? [word, typed] : [typed, word];
  const isPart = part.length >= shortestPart(part) && (whole.startsWith(part) || whole.endsWith(part));
  if (isPart && (COMPOUNDING.has(language) || isUnbroken(typed))) return guess(COMPOUND);

  return mayBeMisheard(typed, word) ? guess(SAME_SOUND, true) : undefined;
}
