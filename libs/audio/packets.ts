import { inputArguments, streamFfmpeg } from './ffmpeg.js';

export interface PacketScan {
  seconds: number;
  constantBitrate: boolean;
}

/**
 * Measures the first audio track by listing its packets, which needs no decoding. Headers cannot be trusted with this:
 * browsers record WebM with no duration, MP3s are joined or lack their index, and downloads get cut short.
 */
export async function scanPackets(path: string, maxSeconds: number, signal?: AbortSignal): Promise<PacketScan> {
  const output = [
    '-map',
    '0:a:0',
    '-c',
    'copy',
    '-t',
    String(maxSeconds),
    '-flush_packets',
    '0',
    '-f',
    'framecrc',
    '-',
  ];
  let secondsPerTick = 0;
  let endTick = 0;
  let smallest = Infinity;
  let largest = 0;
  let previousSize: number | undefined;
  for await (const lines of inLines(streamFfmpeg([...inputArguments(path), ...output], { signal }))) {
    for (const line of lines) {
      if (line.startsWith('#')) {
        const [, numerator, denominator] = /^#tb 0: (\d+)\/(\d+)/.exec(line) ?? [];
        if (denominator) secondsPerTick = Number(numerator) / Number(denominator);
        continue;
      }
      const [, , start = 0, duration = 0, size] = line.split(',', 5).map(Number);
      endTick = Math.max(endTick, start + duration);
      // The last packet is left out, as it may be cut short or carry a tag.
      smallest = Math.min(smallest, previousSize ?? Infinity);
      largest = Math.max(largest, previousSize ?? 0);
      previousSize = size;
    }
  }
  // Frames of a constant-bitrate MP3 differ by one byte of padding.
  return { seconds: endTick * secondsPerTick, constantBitrate: largest - smallest <= 1 };
}

async function* inLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  let unfinished = '';
  for await (const chunk of chunks) {
    const lines = (unfinished + chunk.toString('latin1')).split('\n');
    unfinished = lines.pop() ?? '';
    yield lines;
  }
}
