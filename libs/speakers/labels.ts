import type { Segment } from '../contracts/location.js';

/** The label of a voice that has no name. PostgreSQL reads this pattern too. */
export const NUMBERED = /^Speaker [0-9]+$/;
/** Every passing voice. With no label at all, its words would read as those of whoever spoke before. */
export const UNKNOWN = 'Unknown';
/** A name and a voice belong together when each accounts for this much of the other. */
const MOSTLY = 0.8;

/** Voices without a name are numbered in the order in which they first speak. */
export function labelsFor(names: readonly (string | undefined)[]): string[] {
  return names.map((name, voice) => name ?? `Speaker ${voice + 1}`);
}

/** The name that a voice's sentences had before the voices were told apart again, if they plainly had one. */
export function formerName(
  segments: readonly Segment[],
  voiceOf: readonly (number | undefined)[],
  voice: number,
): string | undefined {
  const inVoice = new Map<string, number>();
  const inAll = new Map<string, number>();
  for (const [index, { speaker, text }] of segments.entries()) {
    if (speaker === undefined) continue;
    for (const lengths of voiceOf[index] === voice ? [inAll, inVoice] : [inAll])
      lengths.set(speaker, (lengths.get(speaker) ?? 0) + text.length);
  }
  const total = [...inVoice.values()].reduce((sum, length) => sum + length, 0);
  const [name] = [...inVoice].find(([each, length]) => length >= MOSTLY * Math.max(total, inAll.get(each)!)) ?? [];
  return name === undefined || name === UNKNOWN || NUMBERED.test(name) ? undefined : name;
}
