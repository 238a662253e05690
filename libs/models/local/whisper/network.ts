import type { InferenceSession, Runtime, Tensor } from '../runtime.js';
import { Decoding } from './decoding.js';
import { ExportedWeights } from './exported-weights.js';
import { buildDecoder, buildEncoder, buildProjection } from './graphs.js';
import { HEAD_WIDTH } from './layers.js';
import { WINDOW_SAMPLES } from './mel.js';
import type { SpeechModel } from './speech-model.js';
import { readPreparedWeights } from './weights.js';

/** A window of sound, in the form that the decoder attends to. */
export type EncodedSound = Record<string, Tensor>;

export class WhisperNetwork {
  static async load(runtime: Runtime, model: SpeechModel): Promise<WhisperNetwork> {
    const files = model.weights;
    const halves =
      typeof files === 'string'
        ? await readPreparedWeights(files)
        : { encoder: await ExportedWeights.read(files.encoder), decoder: await ExportedWeights.read(files.decoder) };
    const encoder = await runtime.open(buildEncoder(model, halves.encoder));
    const weights = halves.decoder;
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
    return new Decoding(this.runtime, this.sessions.decoder, sound, this.model.heads * HEAD_WIDTH);
  }
}
