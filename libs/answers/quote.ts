// The last stage of an answer: chooses what to quote, and sets it out so that no two places pass for one.
import { isPleasantry } from '../insights/asides.js';
import { isSpoken, leansBack } from '../insights/sentences.js';
import { groupBy } from '../lists/group-by.js';
import { asAnswerText, Citations } from './citations.js';
import { type Draft, quotedPoint } from './draft.js';
import { asks, questionOf, replyTo, stalls } from './exchanges.js';
import { shareFound, termsFound, termsOf } from './matching.js';
import type { Ranked } from './rerank.js';
import { type Evidence, evidenceOf, type Line } from './source.js';
import { opensProseParagraph, type Window, wordsIn } from './windows.js';

export interface QuoteLimits {
  /** No further quote is begun once the answer has this many words. */
  words: number;
  /** A further quote must score within this of the best. */
  margin: number;
}

export const FOR_A_FACT: QuoteLimits = { words: 110, margin: 5 };
export const FOR_A_SUBJECT: QuoteLimits = { words: 130, margin: 6 };
export const THE_BEST_ALONE: QuoteLimits = { words: 1, margin: 0 };

const MOST_PLACES = 4;
/** Quotes in passages this close, about a minute of talk, are one story and are told in its order. */
const NEIGHBOURING_PASSAGES = 1;
/** A reply this short says little without its question. */
const SHORT_REPLY_WORDS = 8;
const LONGEST_LEAD_IN_WORDS = 30;

/** Unbroken stretches of the sources. The best comes first, unless it has a neighbour that comes before it. */
export function choosePlaces(question: string, ranked: readonly Ranked[], limits: QuoteLimits): Window[] {
  const chosen = new Set<Line>();
  const said = new Set<string>();
  let best: Window | undefined;
  for (const { window, score } of ranked) {
    if (wordsIn([...chosen]) >= limits.words || ranked[0]!.score - score > limits.margin) break;
    const lines = withoutChatter(withAntecedent(fromItsPoint(window, question), chosen.size === 0));
    // Time order would put it ahead of the best.
    if (best && areNeighbours(best, lines) && order(lines[0], best[0]) < 0) continue;
    // A rerun says the same again.
    const text = lines.map((line) => line.text).join(' ');
    if (said.has(text) || stretchesOf(new Set([...chosen, ...lines])).length > MOST_PLACES) continue;
    best ??= lines;
    said.add(text);
    for (const line of lines) chosen.add(line);
  }
  const stretches = stretchesOf(chosen);
  const leaderOf = (stretch: Window): Window => stretches.find((other) => areNeighbours(other, stretch))!;
  return groupBy(stretches, (stretch) => String(stretches.indexOf(leaderOf(stretch)))).flatMap((story) =>
    story.sort(([a], [b]) => order(a, b)),
  );
}

/** A citation should play from the sentence that answers, where it is plain which that is and what comes before is idle. */
function fromItsPoint(window: Window, question: string): Window {
  const { language } = window[0].source;
  const terms = termsOf(question, language);
  const shares = window.map(({ text }) => shareFound(terms, termsFound(text, terms, language)));
  const at = shares.findIndex((share) => share > 0);
  const point = window[at];
  const isPlain = point && shares[at] === 1 && !leansBack(point.text) && !window.slice(0, at).some(asks);
  return isPlain ? [point, ...window.slice(at + 1)] : window;
}

function withAntecedent(window: Window, isBest: boolean): Window {
  const [first] = window;
  const question = questionOf(first);
  if (question && first.words.length < SHORT_REPLY_WORDS) {
    const lines: Window = [question];
    for (let line = question.next; line && line !== first; line = line.next) lines.push(line);
    return [...lines, ...window];
  }
  const { previous } = first;
  const isNeeded =
    isBest &&
    window.length < 3 &&
    !isSpoken(first) &&
    previous &&
    leansBack(first.text) &&
    !opensProseParagraph(first) &&
    previous.page === first.page;
  return isNeeded && previous.speaker === first.speaker && previous.words.length <= LONGEST_LEAD_IN_WORDS
    ? [previous, ...window]
    : window;
}

/** Leaves out "Yeah." and "Thanks!" at either end, unless that is the reply. */
function withoutChatter(window: Window): Window {
  const replies = new Set(window.filter(asks).map(replyTo));
  const counts = (line: Line): boolean =>
    replies.has(line) || asks(line) || !(stalls(line) || isPleasantry(line.text) || /^\D{0,9}$/.test(line.text));
  const [first, ...rest] = window.slice(Math.max(0, window.findIndex(counts)), window.findLastIndex(counts) + 1);
  return first ? [first, ...rest] : window;
}

/** In the order in which each was first added to. */
function stretchesOf(lines: ReadonlySet<Line>): Window[] {
  const left = new Set(lines);
  const stretches: Window[] = [];
  for (let first of left) {
    while (first.previous && left.has(first.previous)) first = first.previous;
    left.delete(first);
    const stretch: Window = [first];
    for (let line = first.next; line && left.delete(line); line = line.next) stretch.push(line);
    stretches.push(stretch);
  }
  return stretches;
}

function areNeighbours(a: Window, b: Window): boolean {
  const gap = (from: Window, to: Window): number => to[0].source.ordinal - from.at(-1)!.source.ordinal;
  return a[0].source.itemId === b[0].source.itemId && Math.max(gap(a, b), gap(b, a)) <= NEIGHBOURING_PASSAGES;
}

/** Of two lines of one item. */
function order(a: Line, b: Line): number {
  if (a.source.ordinal !== b.source.ordinal) return a.source.ordinal - b.source.ordinal;
  let line: Line | undefined = a;
  while (line && line !== b) line = line.next;
  return line ? -1 : 1;
}

/** One quote for each speaker's turn, and for each page. "That's a great question" is left off the start of a reply. */
export function quotesIn(place: Window): Evidence[] {
  const turns: Window[] = [];
  for (const line of place) {
    const turn = turns.at(-1);
    if (!turn || turn[0].speaker !== line.speaker || turn[0].page !== line.page) turns.push([line]);
    else if (turn.length === 1 && stalls(turn[0])) turn[0] = line;
    else turn.push(line);
  }
  return turns.map(evidenceOf);
}

export interface Section {
  /** A line above the quotes. */
  heading?: string;
  places: readonly Window[];
}

/** A place's turns stand line under line. Each further place is a paragraph that says where it lies. */
export function quotedDraft(sections: readonly Section[]): Draft {
  const citations = new Citations();
  const spansItems = new Set(sections.flatMap(({ places }) => places.map(([line]) => line.source.itemId))).size > 1;
  const paragraphs = sections.flatMap(({ heading, places }) => [
    ...(heading ? [heading] : []),
    ...places.map((place, index) => {
      const label = labelOf(place[0], places[index - 1]?.[0], spansItems);
      const turns = quotesIn(place).map(
        (quote) => `${asAnswerText(quotedPoint(quote).text)} ${citations.markers([quote])}`,
      );
      return [...(label ? [label] : []), ...turns].join('\n');
    }),
  ]);
  return {
    answered: true,
    answer: paragraphs.join('\n\n'),
    mode: 'extractive',
    citations: citations.list,
    notices: [],
  };
}

function labelOf(line: Line, before: Line | undefined, spansItems: boolean): string | undefined {
  if (before?.source.itemId === line.source.itemId) return order(before, line) < 0 ? 'Later:' : 'Earlier:';
  return spansItems ? `In “${asAnswerText(line.source.title)}”:` : undefined;
}
