import { readFile } from 'node:fs/promises';
import { joinSamples, SAMPLE_RATE } from '../../../audio/pcm.js';
import { meanPrint, type Utterance, type VoicePrint } from '../../../speakers/voice-print.js';
import { type InferenceSession, integerTensor, loadRuntime, type Runtime } from '../runtime.js';
import { buildVoiceEncoder, HOP_SAMPLES } from './encoder-graph.js';
import { readEncoderWeights, WIDTH } from './encoder-weights.js';

/** The encoder was trained on 1.6 s at a time, at 30 dB below full scale. */
const WINDOW_SAMPLES = 160 * HOP_SAMPLES;
const LEVEL = 10 ** (-30 / 20);
/** A long sentence is known by this many windows, spread over it. */
const MAX_WINDOWS = 3;
const WINDOWS_AT_ONCE = 32;
/** Pauses sound the same in every mouth. They are the blocks of 30 ms that lie 20 dB under the sentence's mean. */
const BLOCK_SAMPLES = 480;
const PAUSE_POWER = 0.01;
const MARGIN_BLOCKS = 2;

export class VoiceEncoder {
  private constructor(
    private readonly runtime: Runtime,
    private readonly session: InferenceSession,
  ) {}

  static async load(weights: string, threads: number): Promise<VoiceEncoder> {
    const runtime = await loadRuntime(threads);
    return new VoiceEncoder(
      runtime,
      await runtime.open(buildVoiceEncoder(readEncoderWeights(await readFile(weights)))),
    );
  }

  /** Undefined for a sentence that has no sound. */
  async hear(sentences: readonly Int16Array[]): Promise<(Utterance | undefined)[]> {
    const spoken = sentences.map(withoutPauses);
    const windows = spoken.map(windowsOf);
    // A batch takes as long as its longest window.
    const byLength = windows.flat().sort((a, b) => a.length - b.length);
    const prints = new Map<Int16Array, VoicePrint>();
    for (let from = 0; from < byLength.length; from += WINDOWS_AT_ONCE) {
      const batch = byLength.slice(from, from + WINDOWS_AT_ONCE);
      for (const [index, print] of (await this.encode(batch)).entries()) prints.set(batch[index]!, print);
    }
    return windows.map((own, index) =>
      own.length === 0
        ? undefined
        : { print: meanPrint(own.map((window) => prints.get(window)!)), seconds: spoken[index]!.length / SAMPLE_RATE },
    );
  }

  async encode(windows: readonly Int16Array[]): Promise<VoicePrint[]> {
    const longest = Math.max(...windows.map(({ length }) => length));
    const sound = new Float32Array(windows.length * longest);
    for (const [row, window] of windows.entries()) {
      const gain = LEVEL / Math.sqrt(powerOf(window) || 1);
      for (let at = 0; at < window.length; at++) sound[row * longest + at] = window[at]! * gain;
    }
    const frames = windows.map(({ length }) => Math.floor(length / HOP_SAMPLES));
    const { prints } = await this.session.run({
      samples: new this.runtime.Tensor('float32', sound, [windows.length, 1, longest]),
      frames: integerTensor(this.runtime, frames, [windows.length]),
    });
    return windows.map((_, row) =>
      meanPrint([(prints!.data as Float32Array).subarray(row * WIDTH, (row + 1) * WIDTH)]),
    );
  }
}

function powerOf(samples: Int16Array): number {
  let sum = 0;
  for (let at = 0; at < samples.length; at++) sum += samples[at]! ** 2;
  return sum / samples.length;
}

function withoutPauses(samples: Int16Array): Int16Array {
  const blocks = Array.from({ length: Math.floor(samples.length / BLOCK_SAMPLES) }, (_, index) =>
    samples.subarray(index * BLOCK_SAMPLES, (index + 1) * BLOCK_SAMPLES),
  );
  const quietest = powerOf(samples) * PAUSE_POWER;
  const isLoud = blocks.map((block) => powerOf(block) > quietest);
  return joinSamples(
    blocks.filter((_, index) =>
      isLoud.slice(Math.max(0, index - MARGIN_BLOCKS), index + MARGIN_BLOCKS + 1).includes(true),
    ),
  );
}

function windowsOf(samples: Int16Array): Int16Array[] {
  if (samples.length <= WINDOW_SAMPLES) return samples.length > 0 ? [samples] : [];
  const count = Math.min(MAX_WINDOWS, Math.round(samples.length / WINDOW_SAMPLES + 0.25));
  const room = samples.length - WINDOW_SAMPLES;
  return Array.from({ length: count }, (_, index) => {
    const start = Math.floor(count === 1 ? room / 2 : (room * index) / (count - 1));
    return samples.subarray(start, start + WINDOW_SAMPLES);
  });
}
