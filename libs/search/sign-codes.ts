import type { PassageKey } from './passage-map.js';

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

/**
 * Ranks sign codes by their product with a query. The query keeps its full precision, which finds more of the true
 * neighbours than Hamming distance does, and a table of the 256 sums for each byte makes it as quick.
 */
class SignScorer {
  /** Bytes in one code. */
  readonly width: number;
  private readonly sums: Float32Array;

  constructor(query: Float32Array) {
    this.width = Math.ceil(query.length / 8);
    this.sums = new Float32Array(this.width * 256);
    for (let byte = 0; byte < this.width; byte++) {
      for (let bits = 1; bits < 256; bits++) {
        const highest = 31 - Math.clz32(bits);
        const withoutHighest = this.sums[byte * 256 + bits - (1 << highest)]!;
        this.sums[byte * 256 + bits] = withoutHighest + (query[byte * 8 + highest] ?? 0);
      }
    }
  }

  score(codes: Uint8Array, row: number): number {
    const { width, sums } = this;
    let sum = 0;
    for (let byte = 0, at = row * width; byte < width; byte++, at++) sum += sums[(byte << 8) | codes[at]!]!;
    return sum;
  }
}

/** The passages, in no order, whose codes score best: `size` of them, or more if there are ties. */
export function shortlistBySigns(
  query: Float32Array,
  entryIds: readonly number[],
  codesByEntry: ReadonlyMap<number, Uint8Array>,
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

/** A score that `size` of those added so far have reached. */
class RisingBar {
  height = -Infinity;
  private readonly scores: Float64Array;
  private free: number;

  constructor(private readonly size: number) {
    this.scores = new Float64Array(2 * size).fill(-Infinity);
    this.free = 2 * size;
  }

  add(score: number): void {
    this.scores[--this.free] = score;
    if (this.free === 0) this.raise();
  }

  raise(): void {
    this.height = this.scores.sort()[this.size]!;
    this.free = this.size;
  }
}
