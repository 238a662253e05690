import type { Location } from '../contracts/location.js';
import type { Passage, Span } from './passage.js';
import { firstEndingAfter, overlapping } from './range.js';

/**
 * Where a stretch of a passage's text is in its item. Page, section and speaker are those of its start. Times are
 * those of the segments that it touches; inside a segment they are estimated from the share of its text.
 */
export function locate(passage: Pick<Passage, 'spans'>, from: number, to: number): Location {
  const { spans } = passage;
  const touched = overlapping(spans, { from, to });
  const first = touched[0] ?? spans[firstEndingAfter(spans, from)] ?? spans.at(-1);
  if (!first) return {};

  const start = timeAt(first, from);
  const end = timeAt(touched.at(-1) ?? first, to);
  const { page, speaker, section } = first;
  return {
    ...(start !== undefined && { start }),
    // Captions of people who talk over each other overlap, so a later one may end before an earlier one's words.
    ...(end !== undefined && { end: Math.max(end, start ?? end) }),
    ...(page !== undefined && { page }),
    ...(speaker !== undefined && { speaker }),
    ...(section !== undefined && { section }),
  };
}

function timeAt({ from, to, start, end }: Span, offset: number): number | undefined {
  if (offset >= to) return end;
  if (offset <= from || start === undefined || end === undefined) return start;
  const estimate = start + ((end - start) * (offset - from)) / (to - from);
  return Math.min(end, Math.max(start, Math.round(estimate * 100) / 100));
}
