import { isPleasantry } from '../insights/asides.js';
import { intentOf } from './intent.js';
import { flatten, termsOf } from './matching.js';
import { attributionOf, subjectOf } from './question.js';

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
const ONLY_NAMES_ANOTHER = /^(?:(?:and )?(?:what|how) about|and(?: about)?) (?!wh|how)((?:[^\s?]+ ){0,2}[^\s?]+)\??$/i;
const ASKS_FOR_MORE =
  /^(?:go on|continue|elaborate|(?:give me )?(?:an |some )?examples?|for example|more details?)\W*$/i;
/** A question with more telling words than this stands alone, even with an "it" in it. */
const MOST_OWN_TERMS = 3;
const MOST_CARRIED_TERMS = 5;

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth', 'tenth'];

function withEntryNamed(question: string, entries: readonly string[]): string {
  const [only, another] = entries;
  const nth = (phrase: string, place: string): string =>
    (place === 'last' ? entries.at(-1) : entries[ORDINALS.indexOf(place)]) ?? phrase;
  const named = question.replace(/\bthe (\w+) (?:one|book|site|website|tool|product|person|link)\b/i, nth);
  return only && !another && named === question
    ? question.replace(/\b(?:it|he|she|him)\b(?!['’])/i, () => only)
    : named;
}

/** After "What did Ines say about rye?", "and Tom?" asks it of another speaker, and "and spelt?" of another subject. */
function withOneHalfChanged(question: string, previous: string, speakers: readonly string[]): string | undefined {
  const before = attributionOf(previous);
  const half = ONLY_NAMES_ANOTHER.exec(question)?.[1];
  if (!before || !half || termsOf(half, 'en').length === 0) return undefined;
  const isSpeaker = speakers.some((speaker) => flatten(speaker).includes(flatten(half)));
  return `What did ${isSpeaker ? half : before.name} say about ${isSpeaker ? before.subject : half}?`;
}

/** "Tell me more". A list or a summary has no subject to take over, and was whole already. */
function moreOn(previous: EarlierTurn): string | undefined {
  const { question, standalone = question } = previous;
  if (intentOf(standalone).kind !== 'question') return undefined;
  const carried = carriedFrom(previous, []);
  return attributionOf(standalone) ? standalone : (carried && `What is said about ${carried}?`) || undefined;
}

/** Joins a follow-up such as "and why did she stop?" to the subject of the question before it. */
export function standaloneQuestion(
  question: string,
  previous: EarlierTurn | undefined,
  speakers: readonly string[] = [],
): string {
  if (!previous) return question;
  const named = withEntryNamed(question, previous.entries ?? []);
  if (named !== question) return named;
  const changed = withOneHalfChanged(question, previous.standalone ?? previous.question, speakers);
  if (changed) return changed;
  const own = ASKS_FOR_MORE.test(question) ? [] : termsOf(question, 'en');
  if (own.length === 0) return isPleasantry(question) ? question : (moreOn(previous) ?? question);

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
