// Turns ranked sentences into a short answer made of quotes.
import { isPleasantry } from '../insights/asides.js';
import { leansBack } from '../insights/sentences.js';
import type { RankedLine } from './rank.js';
import { asks, type Evidence, evidenceOf, isSpoken, type Line } from './source.js';

type Run = [Line, ...Line[]];

export interface QuoteLimits {
  /** No further quote is begun once the answer has this many words. */
  words: number;
  quotes: number;
  /** A further quote must score within this of the best. At 3, it is a twentieth as likely to hold the answer. */
  margin: number;
}

export const FOR_A_FACT: QuoteLimits = { words: 80, quotes: 4, margin: 4.5 };
export const FOR_A_SUBJECT: QuoteLimits = { words: 130, quotes: 4, margin: 4 };

/** Talk takes about this many words to make a point, and about twice as many to answer an interviewer. */
const SPOKEN_POINT_WORDS = 28;
const SPOKEN_REPLY_WORDS = 50;
/** Scores lie closer together in talk, where the runners-up are more often beside the point. */
const SPOKEN_MARGIN_SHARE = 0.6;
const FEWEST_POINT_WORDS = 12;
const LONGEST_RUN_WORDS = 90;
const LONGEST_LEAD_IN_WORDS = 30;
/** An interviewer may go on for a few sentences after the question before anyone replies. */
const SENTENCES_TO_REPLY = 8;

function wordsIn(lines: readonly Line[]): number {
  return lines.reduce((sum, line) => sum + line.words.length, 0);
}

function isFiller({ text, words }: Line): boolean {
  const stalls =
    /\b(?:good|great|interesting|excellent) question\b|^(?:yeah|yes|sure|right|okay|absolutely|exactly|totally|well|so|oh|um)\b/i;
  return isPleasantry(text) || words.length <= 2 || (words.length <= 7 && stalls.test(text));
}

/** The first real sentence of the reply to a question: the next speaker's, or what follows if speakers are unknown. */
function replyTo(question: Line): Line | undefined {
  const ahead: Line[] = [];
  for (let line = question.next; line && ahead.length < SENTENCES_TO_REPLY; line = line.next) ahead.push(line);
  const isPassedOn = (line: Line): boolean =>
    line.text.endsWith('...') && line.next?.speaker !== line.speaker && line.words.length < FEWEST_POINT_WORDS;
  const says = (line: Line): boolean => !isFiller(line) && !asks(line) && !isPassedOn(line);
  const handsOver = ahead.slice(0, 4).some(({ speaker }) => speaker !== question.speaker);
  return ahead.find((line) => says(line) && (!handsOver || line.speaker !== question.speaker));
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
  const inReach = ranked.filter(
    ({ line, score }) => bestScore - score <= limits.margin * (isSpoken(line) ? SPOKEN_MARGIN_SHARE : 1),
  );
  const fresh = inReach.filter(({ line }) => !alreadyQuoted.some((quote) => quote.includes(line.text)));
  const runs: Run[] = [];
  const isTaken = (line: Line): boolean => runs.some((run) => run.some(({ text }) => text === line.text));
  let quotes = 0;
  for (const { line } of byValue(fresh.length > 0 ? fresh : inReach)) {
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
