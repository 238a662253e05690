// Cuts text into the stretches that are ranked, judged and quoted.
import { isSpoken } from '../insights/sentences.js';
import { asks, opensExchange, replyTo } from './exchanges.js';
import type { Line } from './source.js';

/** Whole sentences, one after another. If it holds a question, it holds the start of that question's reply too. */
export type Window = [Line, ...Line[]];

/** About as much as it takes to make one point. */
const WORDS = { wanted: 38, most: 52, fewest: 16, leadIn: 30 };

export function wordsIn(lines: readonly Line[]): number {
  return lines.reduce((sum, line) => sum + line.words.length, 0);
}

function breaksBefore(line: Line, words: number): boolean {
  const { previous } = line;
  if (opensExchange(line) || line.section !== previous?.section || line.page !== previous?.page) return true;
  if (opensProseParagraph(line)) return true;
  return words >= WORDS.wanted || (words >= WORDS.fewest && words + line.words.length > WORDS.most);
}

/** A heading or a label belongs with what follows it. Whether a passage begins a paragraph is not recorded. */
export function opensProseParagraph(line: Line): boolean {
  const { previous } = line;
  return !isSpoken(line) && line.opensParagraph && previous?.source === line.source && /[.!。]\W?$/.test(previous.text);
}

function windowFrom(first: Line): Window {
  const window: Window = [first];
  let awaited = asks(first) ? replyTo(first) : undefined;
  for (let line = first.next; line && (awaited || !breaksBefore(line, wordsIn(window))); line = line.next) {
    window.push(line);
    if (line === awaited) awaited = undefined;
    else if (asks(line)) awaited ??= replyTo(line);
  }
  return window;
}

/** Windows over consecutive lines, each overlapping the one before by about half. */
export function windowsOf(lines: readonly Line[]): Window[] {
  const windows: Window[] = [];
  for (let at = 0; at < lines.length;) {
    const window = windowFrom(lines[at]!);
    const last = window.at(-1)!;
    if (last !== windows.at(-1)?.at(-1)) windows.push(window);
    const half = wordsIn(window) / 2;
    let taken = window.length;
    // What follows a whole exchange is another matter, and a short reply alone would say nothing.
    if (last.next && !opensExchange(last.next) && !opensProseParagraph(last.next)) {
      taken = Math.max(
        1,
        window.findIndex((_, index) => wordsIn(window.slice(0, index + 1)) > half + 2),
      );
    }
    at += taken;
  }
  return windows;
}

/** What was said just before, which talk leans on. */
export function leadIn([first]: Window): Line[] {
  const lines: Line[] = [];
  for (let line = first.previous; line && wordsIn(lines) < WORDS.leadIn; line = line.previous) lines.unshift(line);
  return lines;
}

/** A question and all of its short reply. It stands alone: the exchange before it is about something else. */
export function isBriefExchange(window: Window): boolean {
  const after = window.at(-1)?.next;
  return opensExchange(window[0]) && (!after || opensExchange(after)) && wordsIn(window) < WORDS.wanted;
}
