import { groupsByKey } from '../lists/group-by.js';
import { PassageMap } from './passage-map.js';

/** An item's title is indexed as a passage of its own, with this ordinal. */
export const TITLE = -1;

/** One indexed version of an item. Every posting repeats these few bytes, so that scoring needs no join. */
export interface Entry {
  id: number;
  isSpeech: boolean;
  passageCount: number;
  /** In atoms, like every length and position here. */
  length: number;
}

export interface Occurrence {
  ordinal: number;
  /** The passage's length. */
  length: number;
  /** Rising. */
  positions: number[];
  /** For a phrase that runs on into a later passage. */
  lastOrdinal?: number;
}

/** The numbers that come before an occurrence's positions: its ordinal, its length and how many positions follow. */
export const OCCURRENCE_HEADER = 3;

/**
 * Where a word is in one entry. A word that is very common in an entry has several postings there. The occurrences lie
 * end to end in `numbers`, because making an object of each took most of the time of a search for a common word.
 */
export class Posting {
  constructor(
    readonly entry: Entry,
    readonly passageCount: number,
    readonly numbers: ArrayLike<number>,
    /** Where the first occurrence starts in `numbers`, and where the last ends. */
    readonly from: number,
    readonly to: number,
    private readonly given?: Occurrence[],
  ) {}

  static of(entry: Entry, occurrences: Occurrence[]): Posting {
    const numbers: number[] = [];
    for (const { ordinal, length, positions } of occurrences)
      numbers.push(ordinal, length, positions.length, ...positions);
    return new Posting(entry, occurrences.length, numbers, 0, numbers.length, occurrences);
  }

  occurrences(): Occurrence[] {
    if (this.given) return this.given;
    const { numbers } = this;
    const occurrences: Occurrence[] = [];
    for (let at = this.from; at < this.to;) {
      const occurrence: Occurrence = { ordinal: numbers[at++]!, length: numbers[at++]!, positions: [] };
      for (let left = numbers[at++]!; left > 0; left--) occurrence.positions.push(numbers[at++]!);
      occurrences.push(occurrence);
    }
    return occurrences;
  }
}

/** With the longest occurrence on top, this still fits the 2,704 bytes of a row in a PostgreSQL index. */
const FULL_BYTES = 1_000;

/** Writes one word's occurrences, given in order, as postings of variable-length integers. */
export class PostingWriter {
  passageCount = 0;
  private readonly parts: { count: number; bytes: number[] }[] = [];

  add({ ordinal, length, positions }: Occurrence): void {
    const last = this.parts.at(-1);
    if (!last || last.bytes.length >= FULL_BYTES) this.parts.push({ count: 0, bytes: [] });
    const part = this.parts.at(-1)!;
    part.count++;
    this.passageCount++;
    for (const value of [ordinal - TITLE, length, positions.length]) writeInteger(part.bytes, value);
    for (const [index, position] of positions.entries())
      writeInteger(part.bytes, position - (positions[index - 1] ?? 0));
  }

  finish({ id, isSpeech, passageCount, length }: Entry): { passageCount: number; data: Buffer }[] {
    return this.parts.map(({ count, bytes }) => {
      const header: number[] = [];
      for (const value of [id, Number(isSpeech), passageCount, length, count]) writeInteger(header, value);
      return { passageCount: count, data: Buffer.from(header.concat(bytes)) };
    });
  }
}

function writeInteger(bytes: number[], value: number): void {
  for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
}

/** Reads any number of postings laid end to end. */
export function readPostings(data: Uint8Array, isWanted: (entryId: number) => boolean): Posting[] {
  let offset = 0;
  const next = (): number => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = data[offset++]!;
      value |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return value;
    }
  };

  const postings: Posting[] = [];
  // Each number takes at least a byte.
  const numbers = new Int32Array(data.length);
  let to = 0;
  while (offset < data.length) {
    const entry = { id: next(), isSpeech: next() === 1, passageCount: next(), length: next() };
    const count = next();
    const from = to;
    for (let occurrence = 0; occurrence < count; occurrence++) {
      numbers[to++] = next() + TITLE;
      numbers[to++] = next();
      let position = 0;
      for (let left = (numbers[to++] = next()); left > 0; left--) numbers[to++] = position += next();
    }
    if (isWanted(entry.id)) postings.push(new Posting(entry, count, numbers, from, to));
  }
  return postings;
}

export function byPassage(postings: readonly Posting[]): PassageMap<Occurrence> {
  const passages = new PassageMap<Occurrence>();
  for (const posting of postings) {
    const entryId = posting.entry.id;
    for (const occurrence of posting.occurrences()) passages.set({ entryId, ordinal: occurrence.ordinal }, occurrence);
  }
  return passages;
}

export function byEntry(postings: readonly Posting[]): Map<number, Posting[]> {
  return groupsByKey(postings, ({ entry }) => entry.id);
}
