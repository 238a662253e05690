import type { Segment } from '../../contracts/location.js';
import type { Extraction } from '../extraction.js';

/** About 150 words a minute, the pace of conversation in English. */
const CHARACTERS_A_SECOND = 15;

/** Shares the time from `start` to `end` among segments by their length. Without an end, they take a speaker's pace. */
export function spreadOver(segments: Segment[], start: number, end?: number): Segment[] {
  const characters = segments.reduce((sum, { text }) => sum + text.length, 0);
  const secondsEach = end === undefined ? 1 / CHARACTERS_A_SECOND : (end - start) / Math.max(characters, 1);
  let at = start;
  return segments.map((segment) => {
    const from = at;
    at += segment.text.length * secondsEach;
    return { ...segment, start: from, end: at };
  });
}

/**
 * Gives every segment a start and an end, when only some carry a time stamp. Times between two stamps are estimates.
 * A stamp that goes backwards is a typing mistake or a placeholder, and is ignored.
 */
export function fillTimes(segments: Segment[]): Segment[] {
  if (!segments.some(({ start }) => start)) return segments.map(({ start: _placeholder, ...segment }) => segment);
  const stretches = [{ start: 0, segments: [] as Segment[] }];
  for (const segment of segments) {
    const latest = stretches.at(-1)?.start ?? 0;
    if (segment.start !== undefined && segment.start > latest) stretches.push({ start: segment.start, segments: [] });
    stretches.at(-1)?.segments.push(segment);
  }
  return stretches.flatMap((stretch, index) =>
    spreadOver(stretch.segments, stretch.start, stretches[index + 1]?.start),
  );
}

export function asEpisode(segments: Segment[], warnings: string[] = []): Extraction {
  const lastEnd = segments.reduce((latest, { end }) => Math.max(latest, end ?? 0), 0);
  return { kind: 'episode', segments, durationSeconds: Math.round(lastEnd * 1000) / 1000 || undefined, warnings };
}
