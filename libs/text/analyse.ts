import { stem } from './stem.js';
import { isStopWord } from './stop-words.js';
import { splitWords, type Word } from './words.js';

export interface Token extends Word {
  /** The stem, which the word's other forms share. */
  term: string;
  stop: boolean;
}

/** Every word of a text, in order, as index and query both see it. The language is an ISO 639-1 code. */
export function analyse(text: string, language?: string | null): Token[] {
  const code = language ?? undefined;
  return splitWords(text).map(({ word, from, to }) => ({
    word,
    from,
    to,
    term: stem(word, code),
    stop: isStopWord(word, code),
  }));
}
