import { fold } from '../text/fold.js';
import { isUnspaced, splitWords, type Word } from '../text/words.js';

/** Keeps a character of Chinese, Japanese or Thai apart from the one-character word that is written the same. */
const CHARACTER_MARK = '_';
export const SPEAKER_MARK = '@';
const MAX_SPEAKER_LENGTH = 200;

const CHARACTER = /\P{M}[\p{M}ﾞﾟ]*/gu;
const BETWEEN_DOTS = /(?:[^.]|(?<=\d)\.(?=\d))+/g;

/**
 * A word as the units that positions count and phrases are matched on: the parts of `node.js`, or the characters of a
 * script without spaces, whose word breaks may fall differently in a query and in a text. Most words are one atom.
 */
export function atomsOf(text: string, word: Word): Word[] {
  const unspaced = isUnspaced(word.word);
  if (!unspaced && !/\D\.|\.\D/.test(word.word)) return [word];
  const parts = text.slice(word.from, word.to).matchAll(unspaced ? CHARACTER : BETWEEN_DOTS);
  return Array.from(parts, ({ 0: part, index }) => ({
    word: (unspaced ? CHARACTER_MARK : '') + fold(part),
    from: word.from + index,
    to: word.from + index + part.length,
  }));
}

export function splitAtoms(text: string): Word[] {
  return splitWords(text).flatMap((word) => atomsOf(text, word));
}

/** The word under which a speaker's turns are indexed. */
export function speakerWord(name: string): string {
  const words = splitWords(name).map(({ word }) => word);
  return SPEAKER_MARK + (words.join(' ') || name).slice(0, MAX_SPEAKER_LENGTH).toWellFormed();
}
