// Most embedders spread their vectors about zero, so that unrelated texts have a cosine near it. e5 crowds them into a
// narrow cone. These functions undo that, and leave any other space as it is.
import { ENGLISH_SPACE } from '../models/store/catalogue.js';
import { ENGLISH_CENTRE } from './english-centre.js';

/**
 * For XQuAD's questions, the median cosine of the right paragraph, the best wrong one and any near one is 0.87, 0.81
 * and 0.75 with e5, and 0.63, 0.46 and 0.10 with the multilingual model. This maps the first range onto the second.
 */
const ENGLISH_COSINES = { zero: 0.72, stretch: 4.4 };

/** A query's cosine with a passage, on a scale that all spaces share: about 0 for unrelated, and 0.6 for an answer. */
export function closenessOf(space: string, cosine: number): number {
  return space === ENGLISH_SPACE ? (cosine - ENGLISH_COSINES.zero) * ENGLISH_COSINES.stretch : cosine;
}

/** The vector without that share of what all of its space have in common. It is no longer of unit length. */
export function centred(space: string, vector: Float32Array, share = 1): Float32Array {
  return space === ENGLISH_SPACE ? vector.map((value, at) => value - share * ENGLISH_CENTRE[at]!) : vector;
}

/**
 * The vector that stands for several, as far from the centre as they are on average. At unit length, e5's would gain
 * on what all vectors share, and so be nearer to any query than a single passage is.
 */
export function meanOf(space: string, vectors: readonly Float32Array[]): Float32Array {
  const sum = new Float32Array(vectors[0]!.length);
  let distance = 0;
  for (const vector of vectors) {
    const offset = centred(space, vector);
    for (let at = 0; at < sum.length; at++) sum[at]! += offset[at]!;
    distance += lengthOf(offset) / vectors.length;
  }
  const scale = distance / (lengthOf(sum) || 1);
  return centred(
    space,
    sum.map((value) => value * scale),
    -1,
  );
}

function lengthOf(vector: Float32Array): number {
  return Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
}
