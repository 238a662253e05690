// How far the words of a sentence meet those of a question.
import { findWebsites } from '../insights/websites.js';
import { editDistance } from '../search/spelling.js';
import { analyse } from '../text/analyse.js';
import { baseStem } from './irregular-forms.js';
import type { Expected, QuestionTerm } from './question.js';
import type { Line } from './source.js';

/** Forgives a typo, and the endings that a stemmer leaves: "coloni" and "colonis", "invad" and "invas". */
function isAlike(a: string, b: string): boolean {
  if (a.length < 5 || b.length < 5 || a[0] !== b[0] || /\d/.test(a)) return false;
  return a.startsWith(b) || b.startsWith(a) || (Math.abs(a.length - b.length) <= 1 && editDistance(a, b) <= 1);
}

/** The question's terms that the text holds, in the text's order and with repeats. */
export function termsFound(text: string, terms: readonly QuestionTerm[], language: string | undefined): string[] {
  return analyse(text, language).flatMap((token) => {
    if (token.stop) return [];
    const base = baseStem(token.word) ?? token.term;
    const exact = terms.find((each) => each.term === token.term || each.base === base);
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

/** The share of the question's neighbouring terms that follow each other in the text too. */
export function shareInOrder(terms: readonly QuestionTerm[], found: readonly string[]): number {
  const pairs = new Set(found.slice(1).map((term, index) => `${found[index]} ${term}`));
  const kept = terms.slice(1).filter(({ term }, index) => pairs.has(`${terms[index]?.term} ${term}`));
  return kept.length / Math.max(1, terms.length - 1);
}

const DATE =
  /\b(?:\d{3,4}s?|\d\d?(?:st|nd|rd|th)|century|january|february|march|april|june|july|august|september|october|november|december|\w+day|ago|(?:last|next|this) (?:year|month|week|spring|summer|autumn|fall|winter))\b|\bMay\b/gi;
const NUMBER =
  /\d[\d,.]*|\b(?:two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|half|dozens?|hundreds?|thousands?|[mb]illions?)\b/gi;
const NAME = /(?<=[^.!?] ["“(]?)\p{Lu}\p{L}+/gu;
const REASON = /\b(?:because|since|due to|so that|in order to|reasons?|that['’]s why|as a result|caused?)\b/gi;
const SHAPES = { date: DATE, number: NUMBER, name: NAME, reason: REASON };

/** Whether the line holds the kind of thing asked for, other than what the question already says. */
export function holdsExpected({ text }: Line, expected: Expected | undefined, question: string): boolean {
  if (!expected) return false;
  if (expected === 'website') return findWebsites(text).length > 0;
  const asked = question.toLowerCase();
  if (expected !== 'definition')
    return [...text.matchAll(SHAPES[expected])].some(([found]) => !asked.includes(found.toLowerCase()));
  const defined =
    /(\S+?),? (?:which )?(?:is|are|means|refers to|stands for)(?: \w+ly| just)? (?:an?|the|when|what|our|my|kind of)\b/i.exec(
      text,
    )?.[1];
  return defined !== undefined && defined.length > 2 && asked.includes(defined.toLowerCase());
}
