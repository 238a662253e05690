import { subjectOf, termsOf } from './question.js';

/** An earlier turn of a conversation, as far as the next one needs it. */
export interface EarlierTurn {
  question: string;
  /** The question with whatever it took over from the turn before. */
  standalone?: string;
  /** Absent when it drew on an item that has since been deleted. */
  answer?: string;
  quotes?: string[];
  /** The names in its answer, if that was a list. */
  entries?: string[];
}

const POINTS_BACK =
  /\b(?:it|its|he|she|him|his|her|them|else)\b|\b(?:that|this|those|these|there|then)(?: one)?(?:\W*$| (?:is|was|work|mean|cost|take|happen|so|for)\b)/i;
const CARRIES_ON = /^(?:and|but|so|also|what about|how about|und|et|y)\b/i;
const ASKS_FOR_MORE =
  /^(?:go on|continue|elaborate|(?:give me )?(?:an |some )?examples?|for example|more details?)\W*$/i;
/** A question with more telling words than this stands alone, even with an "it" in it. */
const MOST_OWN_TERMS = 3;
const MOST_CARRIED_TERMS = 5;

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth', 'tenth'];

function withEntryNamed(question: string, entries: readonly string[]): string {
  return question.replace(
    /\bthe (\w+) (?:one|book|site|website|tool|product|person|link)\b/i,
    (phrase, nth: string) => {
      const entry = nth === 'last' ? entries.at(-1) : entries[ORDINALS.indexOf(nth)];
      return entry ?? phrase;
    },
  );
}

/** Joins a follow-up such as "and why did she stop?" to the subject of the question before it. */
export function standaloneQuestion(question: string, previous: EarlierTurn | undefined): string {
  if (!previous) return question;
  const named = withEntryNamed(question, previous.entries ?? []);
  if (named !== question) return named;
  const own = ASKS_FOR_MORE.test(question) ? [] : termsOf(question, 'en');
  if (own.length === 0) return `What is said about ${carriedFrom(previous, [])}?`;

  const namesItsSubject = own.some(({ isName }) => isName) && !/\b(?:it|that|this|them)\b/i.test(question);
  const pointsBack = POINTS_BACK.test(question) && own.length <= MOST_OWN_TERMS && !namesItsSubject;
  const isElliptical = CARRIES_ON.test(question) && own.length === 1 && !/\babout\b/i.test(question);
  const carried =
    pointsBack || isElliptical
      ? carriedFrom(
          previous,
          own.map(({ term }) => term),
        )
      : '';
  return carried ? `${question.replace(/^(?:and|but|so),? /i, '')} (${carried})` : question;
}

function carriedFrom({ question, standalone = question }: EarlierTurn, known: readonly string[]): string {
  const terms = termsOf(subjectOf(standalone), 'en').filter(({ term }) => !known.includes(term));
  const kept = terms.toSorted((a, b) => b.weight - a.weight).slice(0, MOST_CARRIED_TERMS);
  return terms
    .filter((term) => kept.includes(term))
    .map(({ word }) => word)
    .join(' ');
}
