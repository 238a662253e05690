import type { EmbedOptions, Embedder } from '../../embedder.js';
import { metered } from '../../metered.js';
import type { ModelPool } from '../model-pool.js';
import type { TextEncoder } from '../text-encoder.js';
import type { EmbeddingModel } from './embedding-model.js';
import type { EmbeddingProcess } from './embedding-process.js';

export type EmbeddingPools = Record<EmbedOptions['purpose'], ModelPool<EmbeddingProcess>>;

/** How much of one call is done before another gets a turn: a few passages, or a few sentences for a query. */
const CHARACTERS_PER_TURN = { passage: 4000, query: 500 };
/** Far more than any token spans. It spares the tokenizer text that would be cut off anyway. */
const MAX_CHARACTERS_PER_TOKEN = 128;

export class LocalEmbedder implements Embedder {
  readonly space: string;
  readonly languages: readonly string[] | undefined;

  constructor(
    private readonly model: EmbeddingModel,
    /** Throws while the model is not here. */
    private readonly encoder: () => TextEncoder,
    private readonly pools: EmbeddingPools,
  ) {
    this.space = model.space;
    this.languages = model.languages;
  }

  get maxTokens(): number {
    const encoder = this.encoder();
    const overhead = encoder.opening.length + encoder.closing.length + encoder.count(this.model.prefixes.passage);
    return this.model.inputTokens - overhead;
  }

  countTokens(text: string): number {
    return this.encoder().count(text);
  }

  async embed(texts: readonly string[], options: EmbedOptions): Promise<Float32Array[]> {
    this.encoder();
    return embedIn(this.pools, this.model, texts, options);
  }
}

export async function embedIn(
  pools: EmbeddingPools,
  model: EmbeddingModel,
  texts: readonly string[],
  options: EmbedOptions,
): Promise<Float32Array[]> {
  if (texts.length === 0) return [];
  const { purpose, signal } = options;
  const queue = options.isUrgent ? 'query' : purpose;
  const pool = pools[queue];
  const prefix = model.prefixes[purpose];
  const inputs = texts.map((text) => prefix + text.slice(0, model.inputTokens * MAX_CHARACTERS_PER_TOKEN));
  const turns = intoTurns(inputs, CHARACTERS_PER_TURN[queue]);
  return metered({ provider: 'local', model: model.name }, options, async (usage) => {
    const results = await pool.inLane(signal, (lane) =>
      Promise.all(turns.map((turn) => pool.run(lane, 'embed', turn))),
    );
    usage.inputTokens = results.reduce((sum, { tokens }) => sum + tokens, 0);
    return results.flatMap(({ vectors }) => vectors);
  });
}

function intoTurns(texts: string[], charactersPerTurn: number): string[][] {
  const turns: string[][] = [];
  let characters = Infinity;
  for (const text of texts) {
    if (characters >= charactersPerTurn) {
      turns.push([]);
      characters = 0;
    }
    turns.at(-1)?.push(text);
    characters += text.length;
  }
  return turns;
}
