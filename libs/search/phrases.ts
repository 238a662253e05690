import type { PassageMap } from './passage-map.js';
import { byPassage, type Occurrence, type Posting, TITLE } from './postings.js';

/** Where atoms follow one another, given the postings of each in order. A match belongs to the passage it starts in. */
export function matchPhrase([first = [], ...rest]: readonly (readonly Posting[])[]): Posting[] {
  const following = rest.map(byPassage);
  const matches = first.map(({ entry, occurrences }) => ({
    entry,
    occurrences: occurrences.flatMap((occurrence) => {
      const ends = occurrence.positions.map((position) => lastOrdinalOf(entry.id, occurrence, position, following));
      const positions = occurrence.positions.filter((_, index) => ends[index] !== undefined);
      const lastOrdinal = ends.findLast((end) => end !== undefined);
      return positions.length > 0
        ? [{ ordinal: occurrence.ordinal, length: occurrence.length, positions, lastOrdinal }]
        : [];
    }),
  }));
  return matches.filter(({ occurrences }) => occurrences.length > 0);
}

function lastOrdinalOf(
  entryId: number,
  { ordinal, length }: Occurrence,
  position: number,
  following: readonly PassageMap<Occurrence>[],
): number | undefined {
  for (const atom of following) {
    position++;
    if (position === length && ordinal !== TITLE) [ordinal, position] = [ordinal + 1, 0];
    const next = atom.get({ entryId, ordinal });
    if (!next?.positions.includes(position)) return undefined;
    length = next.length;
  }
  return ordinal;
}
