import { fold } from './fold.js';
import type { Range } from './range.js';

export interface Word extends Range {
  /** Folded: see `fold`. */
  word: string;
}

const UNSPACED_SCRIPTS = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ーｰﾞﾟ\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const UNSPACED_LETTER = String.raw`[[${UNSPACED_SCRIPTS}]&&[\p{L}\p{Nl}]]`;
const LETTER = String.raw`[[\p{L}\p{N}]--${UNSPACED_LETTER}]`;
/** The bounds keep a line of base64 from becoming one word, too long for a database's index. */
const PLAIN_WORD = String.raw`${LETTER}[${LETTER}\p{M}\u00ad]{0,63}`;
const WORD = new RegExp(
  [
    // Intl.Segmenter takes quadratic time in Node 20, so it is given a bounded run at a time.
    String.raw`(${UNSPACED_LETTER}[${UNSPACED_LETTER}\p{M}]{0,255})`,
    String.raw`\d{1,3}(?:,\d{3}){1,6}(?:\.\d{1,9})?(?!\d)`,
    String.raw`(?:[a-zA-Z]{1,8}\+\+|[a-zA-Z]#)(?!${LETTER})`,
    String.raw`[cC]\+\+`,
    String.raw`${PLAIN_WORD}(?:\.${PLAIN_WORD}){0,4}`,
  ].join('|'),
  'gv',
);
const UNSPACED = new RegExp(`^${UNSPACED_LETTER}`, 'v');
const dictionary = new Intl.Segmenter('und', { granularity: 'word' });

/** Whether a word is in a script that is written without spaces. */
export function isUnspaced(word: string): boolean {
  return word.charCodeAt(0) > 0xdff && UNSPACED.test(word);
}

/**
 * The words of a text. `C++`, `C#`, `node.js`, `3.14` and `1,000` are one each; hyphens and apostrophes separate words;
 * Chinese, Japanese and Thai are broken by dictionary.
 */
export function splitWords(text: string): Word[] {
  const words: Word[] = [];
  const add = (written: string, from: number): void => {
    const word = fold(written.includes(',') ? written.replaceAll(',', '') : written);
    if (word) words.push({ word, from, to: from + written.length });
  };
  for (const { 0: written, 1: unspacedRun, index: from } of text.matchAll(WORD)) {
    if (unspacedRun) for (const { segment, index } of dictionary.segment(unspacedRun)) add(segment, from + index);
    else add(written, from);
  }
  return words;
}
