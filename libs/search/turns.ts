import type { PassageMap } from './passage-map.js';
import { type Occurrence, Posting } from './postings.js';

/** A speaker's turns in each passage where they speak. The positions are pairs of a start and an end. */
export type Turns = PassageMap<Occurrence>;

/** How much of a passage the speaker says, from 0 to 1. */
export function shareSpoken({ positions, length }: Occurrence): number {
  const spoken = positions.reduce((sum, position, index) => sum + (index % 2 ? position : -position), 0);
  return spoken / Math.max(1, length);
}

/** The postings without what other people said. */
export function withinTurns(postings: readonly Posting[], turns: Turns): Posting[] {
  return postings.flatMap((posting) => {
    const spoken = posting.occurrences().flatMap((occurrence) => {
      const bounds = turns.get({ entryId: posting.entry.id, ordinal: occurrence.ordinal })?.positions ?? [];
      const positions = occurrence.positions.filter((position) => bounds.findIndex((at) => at > position) % 2 === 1);
      return positions.length > 0 ? [{ ...occurrence, positions }] : [];
    });
    return spoken.length > 0 ? Posting.of(posting.entry, spoken) : [];
  });
}
