// Turns ranked sentences into a short answer made of quotes.
import { isPleasantry } from '../insights/asides.js';
import { isSpoken, leansBack } from '../insights/sentences.js';
import type { RankedLine } from './rank.js';
import { asks, FEWEST_POINT_WORDS, isFiller, replyTo } from './replies.js';
import { type Evidence, evidenceOf, type Line } from './source.js';

type Run = [Line, ...Line[]];

export interface QuoteLimits {
  /** No further quote is begun once the answer has this many words. */
  words: number;
  quotes: number;
  /** A further quote must score within this of the best. At 3, it is a twentieth as likely to hold the answer. */
  margin: number;
  /** The same, once all that is within `margin` has been quoted before. */
  marginForMore: number;
}

export const FOR_A_FACT: QuoteLimits = { words: 80, quotes: 4, margin: 4.5, marginForMore: 4.5 };
export const FOR_A_SUBJECT: QuoteLimits = { words: 130, quotes: 4, margin: 4, marginForMore: 8 };

/** Talk takes about this many words to make a point, and about twice as many to answer an interviewer. */
const SPOKEN_POINT_WORDS = 28;
const SPOKEN_REPLY_WORDS = 50;
/** Scores lie closer together in talk, where the runners-up are more often beside the point. */
const SPOKEN_MARGIN_SHARE = 0.6;
const LONGEST_RUN_WORDS = 90;
const LONGEST_LEAD_IN_WORDS = 30;

function wordsIn(lines: readonly Line[]): number {
  return lines.reduce((sum, line) => sum + line.words.length, 0);
}

function runOn(run: Run, wanted: number): Run {
  const last = run.at(-1) ?? run[0];
  const { next } = last;
  const isUnfinished = /(?:[:,]|\.\.\.|--)$|^here(?:['’]s| is| are)\b/i.test(last.text);
  if (!next || next.speaker !== last.speaker || next.page !== last.page || next.section !== last.section) return run;
  if ((wordsIn(run) >= wanted && !isUnfinished) || wordsIn([...run, next]) > LONGEST_RUN_WORDS) return run;
  return isPleasantry(next.text) || (asks(next) && next.words.length > 2) ? run : runOn([...run, next], wanted);
}

function withoutTrailingOff(run: Run): Run {
  const last = run.at(-1) ?? run[0];
  const trailsOff = run.length > 1 && (isFiller(last) || (last.words.length < 8 && /(?:--|\.\.\.)$/.test(last.text)));
  return trailsOff ? withoutTrailingOff([run[0], ...run.slice(1, -1)]) : run;
}

function withLeadIn(line: Line): Run {
  const { previous } = line;
  const isNeeded = previous && leansBack(line.text) && previous.speaker === line.speaker && previous.page === line.page;
  return isNeeded && previous.words.length <= LONGEST_LEAD_IN_WORDS && !isFiller(previous) ? [previous, line] : [line];
}

/** A sentence with as much around it as it needs. A question is quoted with its reply. */
function inContext(line: Line, isBest: boolean): Run[] {
  if (asks(line)) {
    const reply = replyTo(line);
    if (!reply) return [];
    const answer = withoutTrailingOff(runOn([reply], isSpoken(line) ? SPOKEN_REPLY_WORDS : SPOKEN_POINT_WORDS));
    if (reply === line.next && reply.speaker === line.speaker) return [[line, ...answer]];
    return line.words.length <= LONGEST_LEAD_IN_WORDS ? [[line], answer] : [answer];
  }
  if (isSpoken(line)) {
    const point = withoutTrailingOff(runOn(withLeadIn(line), SPOKEN_POINT_WORDS));
    return isBest || (!isFiller(line) && wordsIn(point) >= FEWEST_POINT_WORDS) ? [point] : [];
  }
  // A heading or a label is nothing without what follows it.
  return [runOn(isBest ? withLeadIn(line) : [line], /[.!。]\W?$/.test(line.text) ? 0 : 12)];
}

/** After the best sentence, the reader's time counts: of two that are as likely, the shorter comes first. */
function byValue(ranked: readonly RankedLine[]): RankedLine[] {
  const value = ({ line, score }: RankedLine): number => score - Math.log(Math.max(15, line.words.length));
  return [...ranked.slice(0, 1), ...ranked.slice(1).sort((a, b) => value(b) - value(a))];
}

/** Best first. Sentences in `alreadyQuoted` are passed over while there are others, so a follow-up tells something new. */
export function chooseQuotes(
  ranked: readonly RankedLine[],
  limits: QuoteLimits,
  alreadyQuoted: readonly string[] = [],
): Evidence[] {
  const bestScore = ranked[0]?.score ?? 0;
  const within = (margin: number): RankedLine[] =>
    ranked.filter(({ line, score }) => bestScore - score <= margin * (isSpoken(line) ? SPOKEN_MARGIN_SHARE : 1));
  const isFresh = ({ line }: RankedLine): boolean => !alreadyQuoted.some((quote) => quote.includes(line.text));
  const fresh = [limits.margin, limits.marginForMore]
    .map((margin) => within(margin).filter(isFresh))
    .find((lines) => lines.length > 0);
  const runs: Run[] = [];
  const isTaken = (line: Line): boolean => runs.some((run) => run.some(({ text }) => text === line.text));
  let quotes = 0;
  for (const { line } of byValue(fresh ?? within(limits.margin))) {
    if (quotes === limits.quotes || wordsIn(runs.flat()) >= limits.words) break;
    const context = inContext(line, runs.length === 0);
    if (context.length === 0 || context.flat().some(isTaken)) continue;
    const continued = runs.find(
      (run) => run.at(-1)?.next === context[0]?.[0] && run[0].speaker === line.speaker && run[0].page === line.page,
    );
    if (continued && context.length === 1) continued.push(...context.flat());
    else runs.push(...context);
    quotes++;
  }
  return runs.map(evidenceOf);
}
