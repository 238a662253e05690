import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import type { SpeechDetector } from '../../audio/cuts.js';
import type { Embedder } from '../embedder.js';
import type { Transcriber } from '../transcriber.js';
import { readEmbeddingModel } from './embedding/embedding-model.js';
import { type EmbeddingPools, LocalEmbedder } from './embedding/local-embedder.js';
import { TextEncoder } from './embedding/text-encoder.js';
import { ModelFolder } from './model-folder.js';
import { ModelPool, type ModelPoolOptions } from './model-pool.js';
import type { RuntimeName } from './runtime.js';
import type { ModelMethods } from './serve-model.js';
import type { VoiceProcess } from './voice/voice-process.js';
import { LocalTranscriber } from './whisper/local-transcriber.js';
import { readSpeechModel } from './whisper/speech-model.js';
import type { WhisperProcess } from './whisper/whisper-process.js';

export interface LocalModelsOptions {
  embeddingModelDir?: string;
  speechModelDir?: string;
  /** How many cores ingestion may keep busy. All of them by default. */
  threads?: number;
}

const BUNDLED_MODELS = new URL('../../../../models/', import.meta.url);
const EMBEDDING_PROCESS = new URL('embedding/embedding-process.js', import.meta.url);
const WHISPER_PROCESS = new URL('whisper/whisper-process.js', import.meta.url);
const VOICE_PROCESS = new URL('voice/voice-process.js', import.meta.url);

/** Each process holds its own copy of the weights. Further cores become threads inside these processes. */
const MAX_PASSAGE_PROCESSES = 4;
const MAX_WHISPER_PROCESSES = 2;
const IDLE_MS = 20_000;
/** Ingestion yields to search, but not so far that it starves on a machine that is busy with other things. */
const NICENESS = { brief: 3, long: 5 };

/** The models that run on this machine, each in child processes that start when there is work. */
export class LocalModels {
  private readonly threads: number;
  private readonly pools: { close(): Promise<void> }[] = [];
  private embedding: Promise<{ embedder: Embedder; pools: EmbeddingPools }> | undefined;
  private transcription: Promise<Transcriber> | undefined;
  private voice: ModelPool<VoiceProcess> | undefined;
  private closed = false;

  constructor(private readonly options: LocalModelsOptions = {}) {
    this.threads = options.threads ?? availableParallelism();
  }

  async embedder(): Promise<Embedder> {
    return (await (this.embedding ??= this.openEmbedding())).embedder;
  }

  transcriber(): Promise<Transcriber> {
    return (this.transcription ??= this.openTranscriber());
  }

  /** Tells speech from silence and music. Hosted transcription uses it too, to cut at pauses. */
  speechDetector(): SpeechDetector {
    return (samples, signal) => {
      const pool = (this.voice ??= this.openVoicePool());
      return pool.inLane(signal, (lane) => pool.run(lane, 'detect', samples));
    };
  }

  /** Which build of ONNX Runtime loads here. It starts the process for queries, so the first search is quick. */
  async runtime(): Promise<RuntimeName> {
    const { pools } = await (this.embedding ??= this.openEmbedding());
    return pools.query.inLane(undefined, (lane) => pools.query.run(lane, 'runtime', undefined));
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.pools.map((pool) => pool.close()));
  }

  private async openEmbedding(): Promise<{ embedder: Embedder; pools: EmbeddingPools }> {
    const folder = new ModelFolder(this.options.embeddingModelDir ?? bundled('all-MiniLM-L6-v2'), 'embedding');
    const model = await readEmbeddingModel(folder);
    const encoder = await TextEncoder.load(folder);
    const { size, threads } = this.shareCores(MAX_PASSAGE_PROCESSES);
    const entry = EMBEDDING_PROCESS;
    const pools: EmbeddingPools = {
      // Queries have a process to themselves, at full priority, so they wait for neither passages nor speech.
      query: this.openPool({ entry, setup: { model, threads: 1 }, size: 1, niceness: 0 }),
      passage: this.openPool({ entry, setup: { model, threads }, size, niceness: NICENESS.brief, idleMs: IDLE_MS }),
    };
    return { embedder: new LocalEmbedder(model, encoder, pools), pools };
  }

  private async openTranscriber(): Promise<Transcriber> {
    const model = await readSpeechModel(
      new ModelFolder(this.options.speechModelDir ?? bundled('whisper-base'), 'speech'),
    );
    const { size, threads } = this.shareCores(MAX_WHISPER_PROCESSES);
    const pool = this.openPool<WhisperProcess>({
      entry: WHISPER_PROCESS,
      setup: { model, threads },
      size,
      niceness: NICENESS.long,
      idleMs: IDLE_MS,
    });
    return new LocalTranscriber(model, pool, this.speechDetector());
  }

  private openVoicePool(): ModelPool<VoiceProcess> {
    const weights = bundled('silero-vad/silero_vad_v6.onnx');
    return this.openPool({ entry: VOICE_PROCESS, setup: weights, size: 1, niceness: NICENESS.brief, idleMs: IDLE_MS });
  }

  private shareCores(maxProcesses: number): { size: number; threads: number } {
    const threads = Math.ceil(this.threads / maxProcesses);
    return { size: Math.floor(this.threads / threads), threads };
  }

  private openPool<Model extends ModelMethods<Model>>(options: ModelPoolOptions): ModelPool<Model> {
    if (this.closed) throw new Error('The local models have been closed.');
    const pool = new ModelPool<Model>(options);
    this.pools.push(pool);
    return pool;
  }
}

function bundled(name: string): string {
  return fileURLToPath(new URL(name, BUNDLED_MODELS));
}
