import { lineJoint, LIST_MARKER } from '../unwrap.js';
import { commonSize, lineOf, RIGHT_TO_LEFT, type Line, type Run } from './layout.js';

// Gaps are in ems. A word space is about 0.25, and justified text seldom stretches one past 1.
const WORD_GAP = 0.15;
const CELL_GAP = 1.2;
const SAME_BASELINE = 0.6;

/** TeX draws an accent as a character of its own, before its letter. */
const LOOSE_ACCENT = /[¨ˆ˜ˇ˘˚˝] ?\p{L}|´ ?[aeiouyı]|(?<=\p{L})`[aeiouı]|¸ ?c/giu;
const COMBINING: Record<string, string> = { ˆ: '\u0302', ˇ: '\u030c', '`': '\u0300' };
const DOT_LEADER = /(?: ?\.){5,}/g;

function tidy(text: string): string {
  const accented = text.replace(LOOSE_ACCENT, (pair) => {
    const accent = pair.charAt(0);
    return pair.slice(-1).replace('ı', 'i') + (COMBINING[accent] ?? accent.normalize('NFKD').trim());
  });
  // Symbol fonts put their bullets in the private use area.
  const bulleted = accented.replace(/^[\uf000-\uf0ff](?= |$)/, '•');
  return bulleted.replace(DOT_LEADER, ' ').normalize('NFC').replace(/\s+/g, ' ').trim();
}

function gapBetween(before: Run, after: Run): number {
  const points = Math.max(after.left - before.right, before.left - after.right);
  return points / Math.max(before.size, after.size, 1);
}

/** Some programs make bold type or a shadow by drawing the same words twice. */
function isOverprint(before: Run, after: Run): boolean {
  const distance = Math.hypot(after.left - before.left, after.y - before.y);
  return after.text.trim() === before.text.trim() && distance < before.size * 0.12;
}

function isNoteMark(before: Run, after: Run): boolean {
  const isRaised = before.y - after.y > before.size * 0.2 && after.size < before.size * 0.85;
  return isRaised && /^\d/.test(after.text) && /(?:\p{L}{3}|\d)$/u.test(before.text);
}

/** Arabic and Hebrew are often drawn from the left, last word first. */
function inOrderOfReading(runs: Run[]): Run[] {
  const rightToLeft = runs.filter(({ text }) => RIGHT_TO_LEFT.test(text));
  if (rightToLeft.length <= runs.length / 2) return runs;
  return runs.toSorted((a, b) => b.left - a.left).map((run) => ({ ...run, text: run.text.trim() }));
}

function toCell(drawn: Run[]): Run {
  const runs = inOrderOfReading(drawn);
  const texts = runs.map((run, index) => {
    const previous = runs[index - 1];
    const isApart = previous && (gapBetween(previous, run) > WORD_GAP || isNoteMark(previous, run));
    return isApart ? lineJoint(previous.text, run.text) + run.text : run.text;
  });
  const { left, right } = lineOf(runs);
  const size = commonSize(runs);
  const y = runs.find((run) => Math.abs(run.size - size) <= 0.25)?.y ?? 0;
  return { text: tidy(texts.join('')), left, right, y, size };
}

function toLine(runs: Run[]): Line {
  const groups: Run[][] = [];
  for (const [index, run] of runs.entries()) {
    const previous = runs[index - 1];
    const followsMarker = index === 1 && /^\S{1,5}$/.test(previous?.text.trim() ?? '') && isMarker(previous);
    const followsLeader = /\.{4} ?$/.test(previous?.text ?? '');
    if (previous && !followsLeader && (followsMarker || gapBetween(previous, run) < CELL_GAP)) groups.at(-1)?.push(run);
    else groups.push([run]);
  }
  return lineOf(groups.map(toCell).filter((cell) => cell.text));
}

function isMarker(run: Run | undefined): boolean {
  return LIST_MARKER.test(`${tidy(run?.text ?? '')} `);
}

/** Gathers runs into lines, in the order in which they were drawn. That is nearly always the order of reading. */
export function toLines(runs: Run[]): Line[] {
  const groups: Run[][] = [];
  for (const run of runs) {
    const previous = groups.at(-1)?.at(-1);
    if (previous && isOverprint(previous, run)) continue;
    const isLevel = previous && Math.abs(run.y - previous.y) < Math.max(run.size, previous.size) * SAME_BASELINE;
    if (isLevel) groups.at(-1)?.push(run);
    else groups.push([run]);
  }
  return groups.map(toLine).filter((line) => line.cells.length > 0);
}
