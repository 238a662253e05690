import type { PassageKey } from './passage-map.js';
import { RisingBar } from './rising-bar.js';

/** One bit for each dimension of each vector: whether it is positive. */
export function toSignCodes(vectors: readonly Float32Array[]): Buffer {
  const width = Math.ceil((vectors[0]?.length ?? 0) / 8);
  const codes = Buffer.alloc(width * vectors.length);
  for (const [row, vector] of vectors.entries()) {
    for (let dimension = 0; dimension < vector.length; dimension++) {
      if (vector[dimension]! > 0) codes[row * width + (dimension >> 3)]! |= 1 << (dimension & 7);
    }
  }
  return codes;
}

/** Stored codes as 32-bit words, each code starting a new one. They are scanned twice as fast as bytes. */
export function toSignWords(codes: Buffer, dimensions: number): Int32Array {
  const [bytes, width] = [Math.ceil(dimensions / 8), Math.ceil(dimensions / 32)];
  const words = new Int32Array((codes.length / bytes) * width);
  for (let row = 0; row * bytes < codes.length; row++) {
    for (let byte = 0; byte < bytes; byte++)
      words[row * width + (byte >> 2)]! |= codes[row * bytes + byte]! << (8 * (byte & 3));
  }
  return words;
}

/**
 * Ranks sign codes by their product with a query. The query keeps its full precision, which finds more of the true
 * neighbours than Hamming distance does, and a table of the 256 sums for each byte makes it as quick.
 */
class SignScorer {
  /** Words in one code. */
  readonly width: number;
  private readonly sums: Float32Array;

  constructor(query: Float32Array) {
    this.width = Math.ceil(query.length / 32);
    this.sums = new Float32Array(this.width * 4 * 256);
    for (let byte = 0; byte < this.width * 4; byte++) {
      for (let bits = 1; bits < 256; bits++) {
        const highest = 31 - Math.clz32(bits);
        const withoutHighest = this.sums[byte * 256 + bits - (1 << highest)]!;
        this.sums[byte * 256 + bits] = withoutHighest + (query[byte * 8 + highest] ?? 0);
      }
    }
  }

  score(codes: Int32Array, row: number): number {
    const { width, sums } = this;
    let sum = 0;
    for (let at = row * width, end = at + width, table = 0; at < end; at++, table += 1024) {
      const word = codes[at]!;
      const low = sums[table + (word & 255)]! + sums[table + 256 + ((word >>> 8) & 255)]!;
      const high = sums[table + 512 + ((word >>> 16) & 255)]! + sums[table + 768 + (word >>> 24)]!;
      sum += low + high;
    }
    return sum;
  }
}

/** The passages, in no order, whose codes score best: `size` of them, or more if there are ties. */
export function shortlistBySigns(
  query: Float32Array,
  entryIds: readonly number[],
  codesByEntry: ReadonlyMap<number, Int32Array>,
  size: number,
  allows?: (passage: PassageKey) => boolean,
): PassageKey[] {
  const scorer = new SignScorer(query);
  const bar = new RisingBar(size);
  const passed: (PassageKey & { score: number })[] = [];
  for (const entryId of entryIds) {
    const codes = codesByEntry.get(entryId);
    for (let ordinal = 0; codes && ordinal * scorer.width < codes.length; ordinal++) {
      const score = scorer.score(codes, ordinal);
      if (score <= bar.height || (allows && !allows({ entryId, ordinal }))) continue;
      passed.push({ entryId, ordinal, score });
      bar.add(score);
    }
  }
  bar.raise();
  return passed.filter(({ score }) => score >= bar.height);
}
