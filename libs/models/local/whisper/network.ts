import { type InferenceSession, integerTensor, type Runtime, type Tensor } from '../runtime.js';
import { buildDecoder, buildEncoder, buildProjection } from './graphs.js';
import { HEAD_WIDTH } from './layers.js';
import { WINDOW_SAMPLES } from './mel.js';
import type { SpeechModel } from './speech-model.js';
import { WhisperWeights } from './weights.js';

/** A window of sound, in the form that the decoder attends to. */
export type EncodedSound = Record<string, Tensor>;

export interface Prediction {
  logits: Float32Array;
  /** How much each position in the sound was attended to. */
  alignment: Float32Array;
}

export class WhisperNetwork {
  static async load(runtime: Runtime, model: SpeechModel): Promise<WhisperNetwork> {
    const encoder = await runtime.open(buildEncoder(model, await WhisperWeights.read(model.encoderWeights)));
    const weights = await WhisperWeights.read(model.decoderWeights);
    // An arena never gives memory back, and this session's outputs are 37 MB for the base model.
    const projection = await runtime.open(buildProjection(model, weights), { enableCpuMemArena: false });
    const decoder = await runtime.open(buildDecoder(model, weights));
    return new WhisperNetwork(runtime, model, { encoder, projection, decoder });
  }

  private constructor(
    private readonly runtime: Runtime,
    private readonly model: SpeechModel,
    private readonly sessions: Record<'encoder' | 'projection' | 'decoder', InferenceSession>,
  ) {}

  async encode(samples: Int16Array): Promise<EncodedSound> {
    // The last window's tensors are far larger than the collector can tell.
    globalThis.gc?.();
    const padded = new Float32Array(WINDOW_SAMPLES);
    for (let index = 0; index < samples.length; index++) padded[index] = samples[index]! / 0x8000;
    const input = new this.runtime.Tensor('float32', padded, [1, 1, WINDOW_SAMPLES]);
    return this.sessions.projection.run(await this.sessions.encoder.run({ samples: input }));
  }

  startDecoding(sound: EncodedSound): Decoding {
    const { decoder } = this.sessions;
    const nothing = new this.runtime.Tensor('float32', new Float32Array(), [1, this.model.heads, 0, HEAD_WIDTH]);
    const text = decoder.inputNames.filter((name) => name.startsWith('text')).map((name) => [name, nothing] as const);
    return new Decoding(this.runtime, decoder, { ...sound, ...Object.fromEntries(text) });
  }
}

/** The decoder's state for a batch of drafts of one window's text. */
export class Decoding {
  private length = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly decoder: InferenceSession,
    private readonly memory: Record<string, Tensor>,
  ) {}

  /** Each row adds the same number of `tokens` to its `parent`, a row of the last call. Predicts what follows each. */
  async feed(rows: { tokens: number[]; parent: number }[]): Promise<Prediction[]> {
    const count = rows[0]?.tokens.length ?? 0;
    const positions = Array.from({ length: count }, (_, index) => this.length + index);
    this.length += count;
    const mask = new Float32Array(count * this.length);
    for (const [row, position] of positions.entries()) {
      mask.fill(-Infinity, row * this.length + position + 1, (row + 1) * this.length);
    }
    const tokens = rows.flatMap((row) => row.tokens);
    const parents = rows.map((row) => row.parent);
    const outputs = await this.decoder.run({
      ...this.memory,
      tokens: integerTensor(this.runtime, tokens, [rows.length, count]),
      parents: integerTensor(this.runtime, parents, [rows.length]),
      positions: integerTensor(this.runtime, positions, [count]),
      mask: new this.runtime.Tensor('float32', mask, [count, this.length]),
    });
    for (const [name, tensor] of Object.entries(this.memory)) this.memory[name] = outputs[`${name}Extended`] ?? tensor;
    return rows.map((_, row) => ({ logits: rowOf(outputs.logits!, row), alignment: rowOf(outputs.alignment!, row) }));
  }
}

function rowOf({ data, dims, size }: Tensor, row: number): Float32Array {
  const width = size / (dims[0] ?? 1);
  return (data as Float32Array).subarray(row * width, (row + 1) * width);
}
