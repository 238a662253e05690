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
export class SignScorer {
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
