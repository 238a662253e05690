import { inputArguments, streamFfmpeg } from './ffmpeg.js';
import { MAX_DURATION_SECONDS } from './probe.js';

/** Sound is handled as 16-bit mono samples at the rate that speech models expect. */
export const SAMPLE_RATE = 16_000;

export interface ReadOptions {
  /** Where to start. Seeking is inexact in some formats, so this is not for sound whose times matter. */
  nearSecond?: number;
  signal?: AbortSignal;
}

/** Decodes the first audio track in blocks of `blockSamples`, the last of which may be shorter. */
export async function* readSamples(
  path: string,
  blockSamples: number,
  { nearSecond, signal }: ReadOptions = {},
): AsyncGenerator<Int16Array> {
  const input = [...(nearSecond ? ['-ss', nearSecond.toFixed(3)] : []), ...inputArguments(path), '-map', '0:a:0'];
  // Gaps in the track, and a late start, become silence, so that a sample's position is its time in a player.
  const resample = ['-af', `aresample=${SAMPLE_RATE}:async=1:first_pts=0`, '-ac', '1'];
  const output = ['-t', String(MAX_DURATION_SECONDS), '-flush_packets', '0', '-f', 's16le', '-'];
  let block = Buffer.alloc(blockSamples * 2);
  let filled = 0;
  const samples = (): Int16Array => new Int16Array(block.buffer, 0, Math.floor(filled / 2));
  for await (let chunk of streamFfmpeg([...input, ...resample, ...output], {
    signal,
  })) {
    while (chunk.length > 0) {
      const copied = chunk.copy(block, filled);
      chunk = chunk.subarray(copied);
      filled += copied;
      if (filled < block.length) continue;
      yield samples();
      block = Buffer.alloc(block.length);
      filled = 0;
    }
  }
  if (filled > 1) yield samples();
}

export function joinSamples(pieces: readonly Int16Array[]): Int16Array {
  const joined = new Int16Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}
