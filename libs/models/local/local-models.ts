import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { SpeechDetector } from '../../audio/cuts.js';
import { detectByLoudness } from '../../audio/loudness.js';
import type { Embedder, ExtraEmbedder } from '../embedder.js';
import type { Readers } from '../readers.js';
import type { SpeakerFinder } from '../speaker-finder.js';
import { CATALOGUE, type ListedModel } from '../store/catalogue.js';
import { type ModelSource, sourceNamed, sourceOf } from '../store/model-source.js';
import { WantedModel, type Wanting } from '../store/wanted-model.js';
import type { Transcriber } from '../transcriber.js';
import { type EmbeddingModel, listedEmbedding, readEmbeddingModel } from './embedding/embedding-model.js';
import { type EmbeddingPools, embedIn, LocalEmbedder } from './embedding/local-embedder.js';
import { localJudge, localNameFinder, localReranker } from './local-readers.js';
import { ModelFolder } from './model-folder.js';
import { ModelPool, type ModelPoolOptions } from './model-pool.js';
import type { RuntimeName } from './runtime.js';
import type { ModelMethods } from './serve-model.js';
import { findSpeakers } from './speakers/find-speakers.js';
import type { SpeakersProcess } from './speakers/speakers-process.js';
import { TextEncoder } from './text-encoder.js';
import type { VoiceProcess } from './voice/voice-process.js';
import { LocalTranscriber } from './whisper/local-transcriber.js';
import { readSpeechModel } from './whisper/speech-model.js';
import type { WhisperProcess } from './whisper/whisper-process.js';

export interface LocalModelsOptions extends Omit<Wanting, 'signal'> {
  /** How many cores ingestion may keep busy. All of them by default. */
  threads?: number;
}

/** Whether someone is waiting for the result. */
export type Urgency = 'question' | 'background';

const PROCESSES = {
  embedding: new URL('embedding/embedding-process.js', import.meta.url),
  whisper: new URL('whisper/whisper-process.js', import.meta.url),
  voice: new URL('voice/voice-process.js', import.meta.url),
  speakers: new URL('speakers/speakers-process.js', import.meta.url),
  reranker: new URL('reranker/reranker-process.js', import.meta.url),
  judge: new URL('judge/judge-process.js', import.meta.url),
  names: new URL('names/names-process.js', import.meta.url),
};

/** Each process holds its own copy of the weights. Further cores become threads inside these processes. */
const MAX_PASSAGE_PROCESSES = 4;
const MAX_WHISPER_PROCESSES = 2;
const MAX_SPEAKER_PROCESSES = 2;
/** A few sentences do not keep more threads than this busy. */
const MAX_READER_THREADS = 4;
/** What serves a person stays for as long as they take to read an answer and ask again. */
const IDLE_MS = { background: 20_000, question: 180_000 };
/** Ingestion yields to search, but not so far that it starves on a machine that is busy with other things. */
const NICENESS = { question: 0, brief: 3, long: 5, background: 10 };

/** The models that run on this machine, each in child processes that start when there is work. */
export class LocalModels {
  /** Every model of the store that has been asked for. None is fetched until someone says so or needs it. */
  readonly wanted = new Map<string, WantedModel<unknown>>();
  private readonly threads: number;
  private readonly pools: { close(): Promise<void> }[] = [];
  private readonly closing = new AbortController();
  private queries: EmbeddingPools['query'] | undefined;

  constructor(private readonly options: LocalModelsOptions) {
    this.threads = options.threads ?? availableParallelism();
  }

  async embedder(choice = CATALOGUE.english.repository): Promise<Embedder> {
    const source = sourceNamed(choice, 'Search');
    const load = (path: string): Promise<TextEncoder> => TextEncoder.load(new ModelFolder(path, 'embedding'));
    const open = (model: EmbeddingModel, encoder: () => TextEncoder): Embedder => {
      // A second process halves the time that a question's windows take.
      const pools = this.openEmbeddingPools(model, { size: Math.min(2, this.threads), keepsOne: true });
      this.queries = pools.query;
      return new LocalEmbedder(model, encoder, pools);
    };
    const listed = source && listedEmbedding(source, this.options.store.pathOf(source));
    if (listed) {
      const wanted = this.want(source, load, 'main');
      await wanted.openIfHere();
      return open(listed, () => wanted.require());
    }
    // Any other model's space is known only from its files.
    const path = await this.fetchNow(choice, source);
    const model = await readEmbeddingModel(new ModelFolder(path, 'embedding', source?.name));
    const encoder = await load(path);
    return open(model, () => encoder);
  }

  async extraEmbedder(listed: ListedModel): Promise<ExtraEmbedder> {
    // The released model's work ends once a library has been moved over.
    const ofQueries = { size: 1, keepsOne: listed !== CATALOGUE.released };
    const source = sourceOf(listed);
    const model = listedEmbedding(source, this.options.store.pathOf(source))!;
    const wanted = this.want(source, () => this.openEmbeddingPools(model, ofQueries));
    await wanted.openIfHere();
    return {
      space: model.space,
      languages: model.languages,
      get isReady() {
        return wanted.opened !== undefined;
      },
      embed: async (texts, options) => embedIn(wanted.require(), model, texts, options),
    };
  }

  async transcriber(choice = CATALOGUE.speech.repository): Promise<Transcriber> {
    const source = sourceNamed(choice, 'Speech');
    const detectSpeech = this.speechDetector();
    const open = (path: string): Promise<Transcriber> =>
      this.openTranscriber(new ModelFolder(path, 'speech', source?.name), detectSpeech);
    if (source?.from !== 'catalogue') return open(await this.fetchNow(choice, source));
    const wanted = this.want(source, open);
    await wanted.openIfHere();
    return {
      async *transcribe(path, options) {
        yield* wanted.require().transcribe(path, options);
      },
    };
  }

  /** Tells speech from silence and music. Hosted transcription uses it too, to cut at pauses. */
  speechDetector(): SpeechDetector {
    const wanted = this.want(sourceOf(CATALOGUE.voice), (path) =>
      this.openPool<VoiceProcess>({
        entry: PROCESSES.voice,
        setup: join(path, CATALOGUE.voice.files[0]!.path),
        size: 1,
        niceness: NICENESS.brief,
        idleMs: IDLE_MS.background,
      }),
    );
    return async (samples, signal) => {
      const pool = await openedOrFetched(wanted);
      return pool ? pool.inLane(signal, (lane) => pool.run(lane, 'detect', samples)) : detectByLoudness(samples);
    };
  }

  speakerFinder(): SpeakerFinder {
    const { size, threads } = this.shareCores(MAX_SPEAKER_PROCESSES);
    const wanted = this.want(sourceOf(CATALOGUE.speakers), (folder) =>
      this.openPool<SpeakersProcess>({
        entry: PROCESSES.speakers,
        setup: { path: join(folder, CATALOGUE.speakers.files[0]!.path), threads },
        size,
        niceness: NICENESS.brief,
        idleMs: IDLE_MS.background,
      }),
    );
    return async (path, sentences, options = {}) => {
      const pool = await openedOrFetched(wanted);
      return pool && findSpeakers(pool, path, sentences, options);
    };
  }

  /** Gives those of the named readers that are here at the moment of each call. */
  async readers(names: readonly (keyof Readers)[]): Promise<(urgency: Urgency) => Readers> {
    const want = <Reader, Process extends ModelMethods<Process>>(
      name: keyof Readers,
      over: (model: string, pool: ModelPool<Process>) => Reader,
    ): WantedModel<Record<Urgency, Reader>> | undefined => {
      const source = sourceOf(CATALOGUE[name]);
      const open = (path: string, urgency: Urgency): Reader => {
        const setup = { path, threads: Math.min(MAX_READER_THREADS, this.threads) };
        const options = { setup, size: 1, niceness: NICENESS[urgency], idleMs: IDLE_MS[urgency] };
        return over(source.name, this.openPool<Process>({ entry: PROCESSES[name], ...options }));
      };
      if (!names.includes(name)) return undefined;
      return this.want(source, (path) => ({ question: open(path, 'question'), background: open(path, 'background') }));
    };
    const reranker = want('reranker', localReranker);
    const judge = want('judge', localJudge);
    const finder = want('names', localNameFinder);
    for (const wanted of [reranker, judge, finder]) await wanted?.openIfHere();
    return (urgency) => ({
      reranker: reranker?.opened?.[urgency],
      judge: judge?.opened?.[urgency],
      names: finder?.opened?.[urgency],
    });
  }

  wantedOf(listed: ListedModel): WantedModel<unknown> | undefined {
    return this.wanted.get(sourceOf(listed).key);
  }

  /** Which build of ONNX Runtime loads here. It needs the local embedder. */
  runtime(): Promise<RuntimeName> | undefined {
    const { queries } = this;
    return queries?.inLane(undefined, (lane) => queries.run(lane, 'runtime', undefined));
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.pools.map((pool) => pool.close()));
  }

  private want<Opened>(
    source: ModelSource,
    open: (path: string) => Opened | Promise<Opened>,
    use = '',
  ): WantedModel<Opened> {
    const key = source.key + use;
    if (!this.wanted.has(key))
      this.wanted.set(key, new WantedModel(source, open, { ...this.options, signal: this.closing.signal }));
    return this.wanted.get(key) as WantedModel<Opened>;
  }

  /** The folder of a model that the operator has chosen. A mistake in the choice is to stop the start. */
  private async fetchNow(choice: string, source: ModelSource | undefined): Promise<string> {
    if (!source) return choice;
    const { store, onChange } = this.options;
    await store.fetch(source, { signal: this.closing.signal, onProgress: (progress) => onChange?.(source, progress) });
    return store.pathOf(source);
  }

  private openEmbeddingPools(
    model: EmbeddingModel,
    ofQueries: Pick<ModelPoolOptions, 'size' | 'keepsOne'>,
  ): EmbeddingPools {
    const { size, threads } = this.shareCores(MAX_PASSAGE_PROCESSES);
    const entry = PROCESSES.embedding;
    const ofPassages = { size, niceness: NICENESS.brief, idleMs: IDLE_MS.background };
    return {
      // Queries have processes to themselves, at full priority, so they wait for neither passages nor speech.
      query: this.openPool({
        entry,
        setup: { model, threads: 1 },
        niceness: 0,
        idleMs: IDLE_MS.question,
        ...ofQueries,
      }),
      passage: this.openPool({ entry, setup: { model, threads }, ...ofPassages }),
    };
  }

  private async openTranscriber(folder: ModelFolder, detectSpeech: SpeechDetector): Promise<Transcriber> {
    const model = await readSpeechModel(folder);
    const { size, threads } = this.shareCores(MAX_WHISPER_PROCESSES);
    const pool = this.openPool<WhisperProcess>({
      entry: PROCESSES.whisper,
      setup: { model, threads },
      size,
      niceness: NICENESS.long,
      idleMs: IDLE_MS.background,
    });
    return new LocalTranscriber(model, pool, detectSpeech);
  }

  private shareCores(maxProcesses: number): { size: number; threads: number } {
    const threads = Math.ceil(this.threads / maxProcesses);
    return { size: Math.floor(this.threads / threads), threads };
  }

  private openPool<Model extends ModelMethods<Model>>(options: ModelPoolOptions): ModelPool<Model> {
    if (this.closing.signal.aborted) throw new Error('The local models have been closed.');
    const pool = new ModelPool<Model>(options);
    this.pools.push(pool);
    return pool;
  }
}

/** For work that waits for a small model, but goes on without one that has failed to come. */
async function openedOrFetched<Opened>(wanted: WantedModel<Opened>): Promise<Opened | undefined> {
  if (!wanted.opened && wanted.status.state !== 'failed') await wanted.fetch();
  return wanted.opened;
}
