/** The encoder gives one position every 20 ms. */
export const POSITION_SECONDS = 0.02;

/**
 * The position at which each token starts: the path through their attention, never going back, that gathers the most
 * of it (dynamic time warping).
 */
export function alignTokens(attention: Float32Array[], positions: number): number[] {
  // best[p] is the most that the tokens so far can gather when the next one starts at p.
  let best = new Float32Array(positions + 1).fill(-Infinity);
  best[0] = 0;
  const startsByEnd = attention.map((row) => {
    const gathered = new Float32Array(positions + 1);
    const starts = new Uint16Array(positions + 1);
    gathered[0] = best[0]!;
    for (let end = 1; end <= positions; end++) {
      const continued = gathered[end - 1]! + row[end - 1]!;
      gathered[end] = Math.max(continued, best[end]!);
      starts[end] = continued > best[end]! ? starts[end - 1]! : end;
    }
    best = gathered;
    return starts;
  });
  let end = positions;
  return startsByEnd
    .reverse()
    .map((starts) => (end = starts[end]!))
    .reverse();
}
