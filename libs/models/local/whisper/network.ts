import { type InferenceSession, integerTensor, type Runtime, type Tensor } from '../runtime.js';
import { buildDecoder, buildEncoder, buildProjection } from './graphs.js';
import { HEAD_WIDTH } from './layers.js';
import { WINDOW_SAMPLES } from './mel.js';
import type { SpeechModel } from './speech-model.js';
import { WhisperWeights } from './weights.js';

export interface Prediction {
  logits: Float32Array;
  /** How much each position in the sound was attended to. */
  alignment: Float32Array;
}

export class WhisperNetwork {
  /** Kept from batch to batch: at 37 MB a window for the base model, leaving them to the collector costs memory. */
  private readonly soundBuffers = new Map<string, Float32Array>();

  static async load(runtime: Runtime, model: SpeechModel): Promise<WhisperNetwork> {
    const encoder = await runtime.open(buildEncoder(model, await WhisperWeights.read(model.encoderWeights)));
    const weights = await WhisperWeights.read(model.decoderWeights);
    const projection = await runtime.open(buildProjection(model, weights));
    const decoder = await runtime.open(buildDecoder(model, weights));
    return new WhisperNetwork(runtime, model, { encoder, projection, decoder });
  }

  private constructor(
    private readonly runtime: Runtime,
    private readonly model: SpeechModel,
    private readonly sessions: Record<'encoder' | 'projection' | 'decoder', InferenceSession>,
  ) {}

  async encode(samples: Int16Array): Promise<Tensor> {
    const padded = new Float32Array(WINDOW_SAMPLES);
    for (let index = 0; index < samples.length; index++) padded[index] = samples[index]! / 0x8000;
    const input = new this.runtime.Tensor('float32', padded, [1, 1, WINDOW_SAMPLES]);
    return (await this.sessions.encoder.run({ samples: input })).states!;
  }

  /** Starts decoding encoded windows side by side. This ends the batch before it, whose memory it takes over. */
  async startBatch(windows: Tensor[]): Promise<DecoderBatch> {
    const memory: Record<string, Tensor> = {};
    for (const [row, states] of windows.entries()) {
      for (const [name, { data, dims, size }] of Object.entries(await this.sessions.projection.run({ states }))) {
        const buffer = this.soundBuffer(name, windows.length * size);
        buffer.set(data as Float32Array, row * size);
        memory[name] = new this.runtime.Tensor('float32', buffer, [windows.length, ...dims.slice(1)]);
      }
    }
    return new DecoderBatch(this.runtime, this.sessions.decoder, memory, this.model.heads);
  }

  private soundBuffer(name: string, length: number): Float32Array {
    const kept = this.soundBuffers.get(name);
    const buffer = kept && kept.length >= length ? kept : new Float32Array(length);
    this.soundBuffers.set(name, buffer);
    return buffer.subarray(0, length);
  }
}

/** The decoder's state for several windows, one a row. */
export class DecoderBatch {
  private length = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly decoder: InferenceSession,
    private readonly memory: Record<string, Tensor>,
    private readonly heads: number,
  ) {
    this.forgetText();
  }

  /** Starts every row again from no tokens. */
  forgetText(): void {
    const shape = [this.memory.soundKeys0!.dims[0]!, this.heads, 0, HEAD_WIDTH];
    for (const name of this.decoder.inputNames.filter((input) => input.startsWith('text'))) {
      this.memory[name] = new this.runtime.Tensor('float32', new Float32Array(), shape);
    }
    this.length = 0;
  }

  /** Appends the same number of tokens to each row, and predicts what follows. */
  async feed(rows: number[][]): Promise<Prediction[]> {
    const count = rows[0]?.length ?? 0;
    const positions = Array.from({ length: count }, (_, index) => this.length + index);
    this.length += count;
    const mask = new Float32Array(count * this.length);
    for (const [row, position] of positions.entries()) {
      mask.fill(-Infinity, row * this.length + position + 1, (row + 1) * this.length);
    }
    const outputs = await this.decoder.run({
      ...this.memory,
      tokens: integerTensor(this.runtime, rows.flat(), [rows.length, count]),
      positions: integerTensor(this.runtime, positions, [count]),
      mask: new this.runtime.Tensor('float32', mask, [count, this.length]),
    });
    for (const [name, tensor] of Object.entries(this.memory)) this.memory[name] = outputs[`${name}Extended`] ?? tensor;
    return rows.map((_, row) => ({ logits: rowOf(outputs.logits!, row), alignment: rowOf(outputs.alignment!, row) }));
  }

  /** Drops a finished row. The last row takes its place. */
  remove(row: number): void {
    for (const [name, tensor] of Object.entries(this.memory)) {
      const [rows = 0, ...rest] = tensor.dims;
      const last = rowOf(tensor, rows - 1);
      rowOf(tensor, row).set(last);
      const values = (tensor.data as Float32Array).subarray(0, tensor.size - last.length);
      this.memory[name] = new this.runtime.Tensor('float32', values, [rows - 1, ...rest]);
    }
  }
}

function rowOf({ data, dims, size }: Tensor, row: number): Float32Array {
  const width = size / (dims[0] ?? 1);
  return (data as Float32Array).subarray(row * width, (row + 1) * width);
}
