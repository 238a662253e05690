// Finds the item that a question names, as in "summarise the Kubernetes episode".
import { groupBy } from '../lists/group-by.js';
import { fold } from '../text/fold.js';
import { shareFound, termsFound, termsOf } from './matching.js';
import type { Source } from './source.js';

export interface ItemName {
  /** What the item is called or is about. */
  name: string;
  /** The question, as it would be put to that item alone. */
  rest: string;
  /** A document may be the subject of a question as well as its place: "Who signed the Dawes report?" */
  isCertain: boolean;
}

const HEARD = 'episode|podcast|recording|interview';
const READ = 'document|paper|article|report|pdf|book|leaflet|talk|meeting';
const WORDS = String.raw`(?:(?!the )[^\s,?]+ ){0,5}?[^\s,?]+`;
const NAMED = [
  new RegExp(
    String.raw`\b(?:the|that) (?<kind>${HEARD}|${READ}) (?:about|on|with|called|titled) (?<name>[^,?]{1,80}?)(?=,| about\W*$|[.?!]*$)`,
    'i',
  ),
  new RegExp(String.raw`\b(?:the|that) (?<name>${WORDS}) (?<kind>${HEARD}|${READ})\b`, 'i'),
  /\b(?<kind>episode) (?<name>#?\d+)\b/i,
];
const SUMMARISE = /^(?:please )?(?:summari[sz]e|recap|sum up|(?:give me )?a summary of) (?<name>.{1,120}?)[.?!]*$/i;
const LATEST = /^(?:last|latest|newest|most recent)$/i;
/** "The whole episode" names none. */
const NAMELESS = /^(?:whole|entire|full|same|other|first|next|previous|best)$/i;

export function itemNameIn(question: string): ItemName | undefined {
  const match = NAMED.map((pattern) => pattern.exec(question)).find(Boolean);
  const { name, kind } = match?.groups ?? {};
  if (!match || !name || !kind) {
    const title = SUMMARISE.exec(question)?.groups?.name;
    return title ? { name: title, rest: 'Summarise', isCertain: false } : undefined;
  }
  if (!isLatest(name) && (NAMELESS.test(name) || termsOf(name, 'en').length === 0)) return undefined;
  const before = question.slice(0, match.index);
  const after = question.slice(match.index + match[0].length);
  const isPlace = /\b(?:in|from|during) $/i.test(before);
  const rest = isPlace ? before.replace(/ ?\w+ $/, '') + after : `${before}this ${kind}${after}`;
  return { name, rest: rest.replace(/^[, ]+/, ''), isCertain: new RegExp(HEARD, 'i').test(kind) };
}

export function isLatest(name: string): boolean {
  return LATEST.test(name);
}

/** The items whose titles hold all of the name's words. */
export function titled<Item extends { title: string }>(name: string, items: readonly Item[]): Item[] {
  const terms = termsOf(name, 'en');
  const openings = terms.map(({ word }) => word.slice(0, 3));
  // Most titles are ruled out without being analysed.
  const likely = items.filter(({ title }) => openings.every((opening) => fold(title).includes(opening)));
  return terms.length > 0 ? likely.filter(({ title }) => shareFound(terms, termsFound(title, terms, 'en')) === 1) : [];
}

/** Fewer passages than this are a mention in passing, unless they are the item's opening. */
const FEWEST_PASSAGES = 3;

/** Of the passages that search finds for the name, the item that has most that hold it. */
export function mostAbout(name: string, passages: readonly Source[]): string | undefined {
  const naming = passages.filter(({ text, language }) => {
    const terms = termsOf(name, language);
    return shareFound(terms, termsFound(text, terms, language)) > 0.6;
  });
  return groupBy(naming, ({ itemId }) => itemId)
    .filter((own) => own.length >= FEWEST_PASSAGES || own.some(({ ordinal }) => ordinal === 0))
    .sort((a, b) => b.length - a.length)[0]?.[0].itemId;
}
