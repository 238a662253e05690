import { doubleMetaphone } from 'double-metaphone';
import { isUnspaced } from '../text/words.js';

const MIN_SOUND_LENGTH = 4;

/** Whether a word is all letters, and so can be mistyped or be part of another. */
export function isSpelt(word: string): boolean {
  return /^[\p{L}\p{M}]+$/u.test(word);
}

export function backwards(word: string): string {
  return Array.from(word).reverse().join('');
}

/** How many typos are forgiven in a word. Numbers and short words have too many innocent neighbours. */
export function typoAllowance(word: string): number {
  if (!isSpelt(word) || isUnspaced(word) || word.length < 4) return 0;
  return word.length < 9 ? 1 : 2;
}

/** A start and an end of the word such that one typo, even a swap of neighbours, leaves at least one of them intact. */
export function intactEnds(word: string): { start: string; end: string } {
  const letters = Array.from(word);
  const middle = Math.floor((letters.length - 1) / 2);
  return { start: letters.slice(0, middle).join(''), end: letters.slice(middle + 1).join('') };
}

/** A code that words which sound alike in English share, or undefined for a word that has no useful one. */
export function soundOf(word: string): string | undefined {
  if (word.length < MIN_SOUND_LENGTH || !/^[a-z]+$/.test(word)) return undefined;
  const [code] = doubleMetaphone(word);
  return code.length > 1 ? code : undefined;
}

/** The code ignores vowels, so a word that is also spelt quite differently is seldom a mishearing. */
export function mayBeMisheard(typed: string, heard: string): boolean {
  const sound = soundOf(typed);
  return (
    sound !== undefined &&
    sound === soundOf(heard) &&
    editDistance(typed, heard) <= Math.max(typed.length, heard.length) * 0.4
  );
}

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
export function editDistance(one: string, other: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: other.length + 1 }, (_, index) => index);
  for (let i = 1; i <= one.length; i++) {
    const row = [i];
    for (let j = 1; j <= other.length; j++) {
      const replaced = previous[j - 1]! + (one[i - 1] === other[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && one[i - 1] === other[j - 2] && one[i - 2] === other[j - 1];
      row.push(Math.min(previous[j]! + 1, row[j - 1]! + 1, replaced, isSwap ? twoBack[j - 2]! + 1 : Infinity));
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[other.length]!;
}
