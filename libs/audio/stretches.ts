import { joinSamples, readSamples, SAMPLE_RATE } from './pcm.js';

/** In seconds from the start of the recording. */
export interface Stretch {
  start: number;
  end: number;
}

const BLOCK_SAMPLES = 60 * SAMPLE_RATE;

/**
 * The sound of each stretch, in order, a minute's worth or so at a time. Starts must not fall. A stretch that lies past
 * the end of the recording is empty.
 */
export async function* readStretches(
  path: string,
  stretches: readonly Stretch[],
  signal?: AbortSignal,
): AsyncGenerator<Int16Array[]> {
  const sampleAt = (second: number): number => Math.round(second * SAMPLE_RATE);
  let held: Int16Array = new Int16Array();
  let heldFrom = 0;
  let next = 0;
  const soundOf = ({ start, end }: Stretch): Int16Array =>
    held.slice(Math.max(0, sampleAt(start) - heldFrom), Math.max(0, sampleAt(end) - heldFrom));

  for await (const block of readSamples(path, BLOCK_SAMPLES, { signal })) {
    held = joinSamples([held, block]);
    const heldUntil = heldFrom + held.length;
    const sounds: Int16Array[] = [];
    while (next < stretches.length && sampleAt(stretches[next]!.end) <= heldUntil)
      sounds.push(soundOf(stretches[next++]!));
    if (sounds.length > 0) yield sounds;
    if (next === stretches.length) return;
    const keptFrom = Math.min(heldUntil, Math.max(heldFrom, sampleAt(stretches[next]!.start)));
    held = held.subarray(keptFrom - heldFrom);
    heldFrom = keptFrom;
  }
  yield stretches.slice(next).map(soundOf);
}
