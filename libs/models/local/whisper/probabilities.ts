/** Logits this far below the largest add nothing to the sum, and are nearly all of them. */
const NEGLIGIBLE_GAP = 14;

/** The tokens that are not negligible, likeliest first. */
export function likeliestTokens(logits: Float32Array, count = Infinity): { token: number; logProbability: number }[] {
  let largest = -Infinity;
  for (let token = 0; token < logits.length; token++) if (logits[token]! > largest) largest = logits[token]!;
  const best: number[] = [];
  let sum = 0;
  for (let token = 0; token < logits.length; token++) {
    const logit = logits[token]!;
    if (logit < largest - NEGLIGIBLE_GAP) continue;
    sum += Math.exp(logit - largest);
    // Thousands get this far in unclear speech, and sorting them all took a tenth of the whole transcription.
    let place = best.length;
    while (place > 0 && logits[best[place - 1]!]! < logit) place--;
    if (place >= count) continue;
    best.splice(place, 0, token);
    if (best.length > count) best.pop();
  }
  return best.map((token) => ({ token, logProbability: logits[token]! - largest - Math.log(sum) }));
}

export function probabilityOf(token: number, logits: Float32Array): number {
  const { token: best, logProbability } = likeliestTokens(logits, 1)[0]!;
  return Math.exp(logProbability + logits[token]! - logits[best]!);
}

export function likeliest(probabilities: Record<string, number>): string | undefined {
  return Object.entries(probabilities).sort(([, a], [, b]) => b - a)[0]?.[0];
}
