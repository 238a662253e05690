import { overlapping, type Range } from '../text/range.js';
import { splitSentences } from '../text/sentences.js';
import { splitWords, type Word } from '../text/words.js';
import { atomsOf } from './atoms.js';

/** What a search found, for showing it in a text. */
export interface Sought {
  /** Folded words, each with how telling it is. */
  words: ReadonlyMap<string, number>;
  /** Each as its atoms. */
  phrases: readonly (readonly string[])[];
}

export interface Highlight extends Range {
  /** The word or phrase. */
  sought: string;
  weight: number;
}

/** More than any word's inverse frequency. */
const PHRASE_WEIGHT = 100;

/** Where the words and phrases are in a text, in order and without overlaps. */
export function highlight(text: string, sought: Sought): Highlight[] {
  const words = splitWords(text);
  const atoms: Word[] = [];
  for (const word of words) atoms.push(...atomsOf(text, word));
  const found = sought.phrases.flatMap((phrase) => findPhrase(atoms, phrase));
  for (const { word, from, to } of [...words, ...atoms]) {
    const weight = sought.words.get(word);
    if (weight !== undefined) found.push({ from, to, sought: word, weight });
  }

  const merged: Highlight[] = [];
  for (const next of found.sort((a, b) => a.from - b.from || b.to - a.to)) {
    const last = merged.at(-1);
    if (last && next.from < last.to) last.to = Math.max(last.to, next.to);
    else merged.push(next);
  }
  return merged;
}

function findPhrase(atoms: readonly Word[], phrase: readonly string[]): Highlight[] {
  const found: Highlight[] = [];
  for (const [start, { from, word: first }] of atoms.entries()) {
    if (first !== phrase[0] || !phrase.every((word, offset) => atoms[start + offset]?.word === word)) continue;
    found.push({ from, to: atoms[start + phrase.length - 1]!.to, sought: phrase.join(' '), weight: PHRASE_WEIGHT });
  }
  return found;
}

/** From the first to the last highlight of the sentence that matches best. */
export function bestMatch(text: string, highlights: readonly Highlight[]): Range | undefined {
  let best: (Range & { weight: number }) | undefined;
  for (const sentence of splitSentences(text)) {
    const inside = overlapping(highlights, sentence);
    const weights = new Map(inside.map(({ sought, weight }) => [sought, weight]));
    const weight = [...weights.values()].reduce((sum, each) => sum + each, 0);
    if (weight > (best?.weight ?? 0)) best = { from: inside[0]!.from, to: inside.at(-1)!.to, weight };
  }
  return best;
}
