import type { Range } from '../text/range.js';

export interface Word extends Range {
  text: string;
  /** Lower case, with a straight apostrophe. */
  lower: string;
  /** What stands between the word before and this one. */
  gap: string;
}

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const LETTERS = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{M}\p{N}]){1,60}`;
// Keeps "Node.js", "C++", "AT&T", "O'Reilly" and "freeCodeCamp" whole, and leaves a possessive "'s" out.
const WORD = new RegExp(
  String.raw`([${UNSPACED}]{1,200})|(${LETTERS}(?:(?:[.&_-]|['’](?!s\b))${LETTERS}){0,6}(?:\+\+|#(?!\w))?)(?:['’]s\b)?`,
  'gu',
);
const wordBreaker = new Intl.Segmenter(undefined, { granularity: 'word' });

/** The words of a sentence as they are written. Search's analyser folds and stems them, which names cannot bear. */
export function wordsOf(sentence: string): Word[] {
  const words: Word[] = [];
  const add = (text: string, from: number): void => {
    const gap = sentence.slice(words.at(-1)?.to ?? 0, from);
    words.push({ text, lower: text.toLowerCase().replaceAll('’', "'"), from, to: from + text.length, gap });
  };
  for (const { 1: unspaced, 2: spaced, index } of sentence.matchAll(WORD)) {
    if (spaced) add(spaced, index);
    else for (const piece of wordBreaker.segment(unspaced ?? '')) add(piece.segment, index + piece.index);
  }
  return words;
}

export function hasCapital(word: Word): boolean {
  return /\p{Lu}/u.test(word.text);
}

export function isAcronym(name: string): boolean {
  return /^\p{Lu}{2,4}s?$/u.test(name);
}

/** As whole words. One word with a capital must have it in the text too, or "Go" would be found in "go". */
export function holdsName(text: string, name: string): boolean {
  const escaped = name.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const keepsCase = !name.includes(' ') && name !== name.toLowerCase();
  return new RegExp(String.raw`(?<![\p{sc=Latin}\d])${escaped}(?![\p{sc=Latin}\d])`, keepsCase ? 'u' : 'iu').test(text);
}

export function overlap(a: Range, b: Range): boolean {
  return a.from < b.to && b.from < a.to;
}
