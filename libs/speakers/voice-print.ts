/** What a voice sounds like, as a vector of unit length. */
export type VoicePrint = Float32Array;

/** One sentence as the voice encoder heard it. */
export interface Utterance {
  print: VoicePrint;
  /** Without its pauses. */
  seconds: number;
}

export function likeness(a: VoicePrint, b: VoicePrint): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at]! * b[at]!;
  return sum;
}

export function meanPrint(prints: readonly VoicePrint[], weights?: readonly number[]): VoicePrint {
  const sum = new Float32Array(prints[0]?.length ?? 0);
  for (const [index, print] of prints.entries()) {
    const weight = weights?.[index] ?? 1;
    for (let at = 0; at < sum.length; at++) sum[at]! += weight * print[at]!;
  }
  const length = Math.sqrt(likeness(sum, sum)) || 1;
  return sum.map((value) => value / length);
}
