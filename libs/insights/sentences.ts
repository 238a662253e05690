import type { Location, Segment } from '../contracts/location.js';
import { locate } from '../text/locate.js';
import type { Passage } from '../text/passage.js';
import type { Range } from '../text/range.js';
import { splitSentences } from '../text/sentences.js';
import { type Word, wordsOf } from './words.js';

export interface Sentence extends Segment {
  words: Word[];
  /** A paragraph or a speaker's turn begins with it. */
  opensParagraph: boolean;
}

/** A recogniser may write an address as "example. com", and that full stop ends no sentence. */
function sentenceRanges(text: string): Range[] {
  return splitSentences(text.replace(/\.(?= (?:com|org)\b)/g, '_'));
}

/** The sentences of passages, in order, each with its own location. */
export function sentencesOf(passages: readonly Passage[]): Sentence[] {
  return passages.flatMap((passage) =>
    sentenceRanges(passage.text).map(({ from, to }) => {
      const text = passage.text.slice(from, to);
      const opensParagraph = from === 0 || passage.text[from - 1] === '\n';
      return { ...locate(passage, from, to), text, words: wordsOf(text), opensParagraph };
    }),
  );
}

export function locationOf({ start, end, page, speaker, section }: Location): Location {
  const known = Object.entries({ start, end, page, speaker, section }).filter(([, value]) => value !== undefined);
  return Object.fromEntries(known);
}

export function isSpoken({ speaker, start }: Location): boolean {
  return speaker !== undefined || start !== undefined;
}

export function isQuestion(sentence: string): boolean {
  return /[?？؟]["'”’)]?$/.test(sentence);
}

/** Whether a sentence leans on the one before it, and so reads badly alone. */
export function leansBack(sentence: string): boolean {
  return /^(?:(?:and|but|so|well|yeah|now|then),? )*(?:he|she|it|they|his|her|its|their|this|that|these|those|which|because|such|however|therefore|thus|also|instead|or|the (?:latter|former|other))\b/i.test(
    sentence,
  );
}

/** How much of a sentence is hesitation and false starts, from 0 to 1. */
export function disfluency({ text, words }: Sentence): number {
  const stumbles = text.match(
    /\b(?:u+[mh]+|you know|i mean|kind of|sort of|i guess|or something|stuff|yeah)\b|\blike,|, like\b|--|\.\.\.|\[/gi,
  );
  return Math.min(1, (6 * (stumbles?.length ?? 0)) / Math.max(12, words.length));
}
