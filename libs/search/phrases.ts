import type { PassageMap } from './passage-map.js';
import { byEntry, byPassage, type Occurrence, Posting, TITLE } from './postings.js';

/** Where atoms follow one another, given the postings of each in order. A match belongs to the passage it starts in. */
export function matchPhrase([first = [], ...rest]: readonly (readonly Posting[])[]): Posting[] {
  const later = rest.map(byEntry);
  return [...byEntry(first)].flatMap(([entryId, postings]) => {
    if (!later.every((atom) => atom.has(entryId))) return [];
    const following = later.map((atom) => byPassage(atom.get(entryId)!));
    return postings.flatMap((posting) => {
      const starts = posting.occurrences().flatMap((occurrence) => startsIn(entryId, occurrence, following) ?? []);
      return starts.length > 0 ? Posting.of(posting.entry, starts) : [];
    });
  });
}

function startsIn(
  entryId: number,
  occurrence: Occurrence,
  following: readonly PassageMap<Occurrence>[],
): Occurrence | undefined {
  const ends = occurrence.positions.map((position) => lastOrdinalOf(entryId, occurrence, position, following));
  const lastOrdinal = ends.findLast((end) => end !== undefined);
  if (lastOrdinal === undefined) return undefined;
  const positions = occurrence.positions.filter((_, index) => ends[index] !== undefined);
  return { ordinal: occurrence.ordinal, length: occurrence.length, positions, lastOrdinal };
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
