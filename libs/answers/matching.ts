// How far the words of a text meet those of a question, for where no model reads it.
import { isEnglish, isFunctionWord, rarity, wordSet } from '../insights/english.js';
import { editDistance } from '../search/spelling.js';
import { analyse, type Token } from '../text/analyse.js';
import { splitWords } from '../text/words.js';

export interface QuestionTerm {
  term: string;
  word: string;
  /** In capitals, it is not the small word that it is spelled like. */
  isAcronym: boolean;
  /** From 0 to 1: how much finding this word says that a sentence is about the question. */
  weight: number;
  /** Written with a capital or a digit: nothing else can stand in for it. */
  isName: boolean;
}

/** Words about the asking or about the recording, which the answer itself will not hold. */
const FRAME_WORDS = wordSet(`
  say says said saying tell tells told talk talks talked talking discuss discusses discussed discussing discussion mention
  mentions mentioned think thinks thought feel feels explain explains explained describe describes summarise summarize
  summary episode episodes podcast guest guests host hosts speaker speakers according kind sort type name called happen
  happened happens come comes came opinion deal thoughts`);

/** `language` is that of the text that the terms are to be found in, so that both are stemmed alike. */
export function termsOf(question: string, language: string | undefined): QuestionTerm[] {
  const isAcronym = ({ word, from, to }: Token): boolean =>
    isFunctionWord(word) && /^[A-Z]{2,3}$/.test(question.slice(from, to)) && /[a-z]/.test(question);
  const content = analyse(question, language).filter(
    (token) => !token.stop && (isAcronym(token) || !isFunctionWord(token.word)),
  );
  const telling = content.filter(({ word }) => !FRAME_WORDS.has(word));
  const terms = telling.map((token) => {
    const { term, word, from, to } = token;
    const weight = isEnglish(language) && !isAcronym(token) ? rarity(word) : 0.3 + 0.05 * Buffer.byteLength(word);
    const isName = (from > 0 && language !== 'de' && /^\p{Lu}/u.test(question.slice(from, to))) || /\d/.test(word);
    return {
      term,
      word,
      isAcronym: isAcronym(token),
      weight: Math.min(0.8, weight),
      isName,
    };
  });
  return [...new Map(terms.map((term) => [term.term, term])).values()];
}

/** Forgives a typo, and the endings that a stemmer leaves: "coloni" and "colonis", "invad" and "invas". */
function isAlike(a: string, b: string): boolean {
  if (a.length < 5 || b.length < 5 || a[0] !== b[0] || /\d/.test(a)) return false;
  return a.startsWith(b) || b.startsWith(a) || (Math.abs(a.length - b.length) <= 1 && editDistance(a, b) <= 1);
}

/** The question's terms that the text holds, in the text's order and with repeats. */
export function termsFound(text: string, terms: readonly QuestionTerm[], language: string | undefined): string[] {
  return analyse(text, language).flatMap((token) => {
    if (token.stop) return [];
    const exact = terms.find((each) => each.term === token.term);
    // "US" is a country, and "us" is not.
    if (exact?.isAcronym && text.slice(token.from, token.to) === token.word) return [];
    return (
      (exact ?? terms.find(({ term, word }) => isAlike(term, token.term) || isAlike(word, token.word)))?.term ?? []
    );
  });
}

/** The weighted share of the terms that are among those found, from 0 to 1. */
export function shareFound(terms: readonly QuestionTerm[], found: Iterable<string>): number {
  const present = new Set(found);
  const total = terms.reduce((sum, { weight }) => sum + weight, 0);
  return terms.reduce((sum, { term, weight }) => sum + (present.has(term) ? weight : 0), 0) / (total || 1);
}

/** The folded words of a text, each with a space on both sides, so that `includes` finds only whole words. */
export function flatten(text: string): string {
  return ` ${splitWords(text)
    .map(({ word }) => word)
    .join(' ')} `;
}
