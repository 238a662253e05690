import type { EmbedOptions, Embedder } from '../../embedder.js';
import { metered } from '../../metered.js';
import type { ModelPool } from '../model-pool.js';
import type { EmbeddingModel } from './embedding-model.js';
import type { EmbeddingProcess } from './embedding-process.js';
import type { TextEncoder } from './text-encoder.js';

export type EmbeddingPools = Record<EmbedOptions['purpose'], ModelPool<EmbeddingProcess>>;

/** How much of one call is done before another gets a turn: a few passages, or a few sentences for a query. */
const CHARACTERS_PER_TURN = { passage: 4000, query: 500 };
/** Far more than any token spans. It spares the tokenizer text that would be cut off anyway. */
const MAX_CHARACTERS_PER_TOKEN = 128;

export class LocalEmbedder implements Embedder {
  readonly space: string;
  readonly languages: readonly string[] | undefined;
  readonly maxTokens: number;

  constructor(
    private readonly model: EmbeddingModel,
    private readonly encoder: TextEncoder,
    private readonly pools: EmbeddingPools,
  ) {
    this.space = model.space;
    this.languages = model.languages;
    const overhead = encoder.opening.length + encoder.closing.length + encoder.count(model.prefixes.passage);
    this.maxTokens = model.inputTokens - overhead;
  }

  countTokens(text: string): number {
    return this.encoder.count(text);
  }

  async embed(texts: readonly string[], options: EmbedOptions): Promise<Float32Array[]> {
    if (texts.length === 0) return [];
    const { purpose, signal } = options;
    const pool = this.pools[purpose];
    const prefix = this.model.prefixes[purpose];
    const inputs = texts.map((text) => prefix + text.slice(0, this.maxTokens * MAX_CHARACTERS_PER_TOKEN));
    const turns = intoTurns(inputs, CHARACTERS_PER_TURN[purpose]);
    return metered({ provider: 'local', model: this.model.name }, options, async (usage) => {
      const results = await pool.inLane(signal, (lane) =>
        Promise.all(turns.map((turn) => pool.run(lane, 'embed', turn))),
      );
      usage.inputTokens = results.reduce((sum, { tokens }) => sum + tokens, 0);
      return results.flatMap(({ vectors }) => vectors);
    });
  }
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
