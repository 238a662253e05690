/** Logits this far below the largest add nothing to the sum, and are nearly all of them. */
const NEGLIGIBLE_GAP = 14;

/** The tokens that are not negligible, likeliest first. */
export function likeliestTokens(logits: Float32Array, count = Infinity): { token: number; logProbability: number }[] {
  let largest = -Infinity;
  for (let token = 0; token < logits.length; token++) if (logits[token]! > largest) largest = logits[token]!;
  const tokens: number[] = [];
  let sum = 0;
  for (let token = 0; token < logits.length; token++) {
    if (logits[token]! < largest - NEGLIGIBLE_GAP) continue;
    tokens.push(token);
    sum += Math.exp(logits[token]! - largest);
  }
  return tokens
    .sort((a, b) => logits[b]! - logits[a]!)
    .slice(0, count)
    .map((token) => ({ token, logProbability: logits[token]! - largest - Math.log(sum) }));
}

export function probabilityOf(token: number, logits: Float32Array): number {
  return Math.exp(likeliestTokens(logits).find((likely) => likely.token === token)?.logProbability ?? -Infinity);
}

export function likeliest(probabilities: Record<string, number>): string | undefined {
  return Object.entries(probabilities).sort(([, a], [, b]) => b - a)[0]?.[0];
}
