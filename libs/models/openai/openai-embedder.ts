import { z } from 'zod';
import type { EmbedOptions, Embedder } from '../embedder.js';
import { toUnitLength } from '../unit-vector.js';
import { costOf, DEFAULT_EMBEDDING_MODEL } from './catalogue.js';
import { isTooLong, refusalIn, unusableReply } from './failures.js';
import type { OpenAiService } from './service.js';

export interface OpenAiEmbedderOptions {
  model?: string;
  /** Asks for shorter vectors, from models that can give them. */
  dimensions?: number;
}

/** Counts are estimates, so this leaves room under the 512 tokens that small local servers take. */
const MAX_TOKENS = 400;
const TEXTS_PER_REQUEST = 64;
/** The server's tokenizer is unknown. This errs high: a token is up to five Latin letters, or any other character. */
const ESTIMATED_TOKEN = /[A-Za-z]{1,5}|\S/gu;
const KNOWN_DIMENSIONS = new Map([['text-embedding-3-small', 1536]]);

const Reply = z.object({
  data: z.array(z.object({ index: z.int().optional(), embedding: z.array(z.number().nullable()) })),
  usage: z.object({ prompt_tokens: z.number() }).optional().catch(undefined),
});

export class OpenAiEmbedder implements Embedder {
  readonly space: string;
  readonly languages = undefined;
  readonly maxTokens = MAX_TOKENS;
  private readonly model: string;
  /** Learnt from the first reply when it is not known. */
  private dimensions: number | undefined;

  constructor(
    private readonly service: OpenAiService,
    private readonly options: OpenAiEmbedderOptions = {},
  ) {
    this.model = options.model ?? DEFAULT_EMBEDDING_MODEL;
    this.dimensions = options.dimensions ?? KNOWN_DIMENSIONS.get(this.model);
    // With the host, because two servers can mean different models by one name.
    this.space = ['openai', service.hostname, this.model, this.dimensions].filter(Boolean).join(':');
  }

  countTokens(text: string): number {
    return text.match(ESTIMATED_TOKEN)?.length ?? 0;
  }

  async embed(texts: readonly string[], options: EmbedOptions): Promise<Float32Array[]> {
    const vectors: Float32Array[] = [];
    for (let start = 0; start < texts.length; start += TEXTS_PER_REQUEST) {
      const inputs = texts.slice(start, start + TEXTS_PER_REQUEST).map((text) => this.fit(text));
      vectors.push(...(await this.requestInParts(inputs, options)));
    }
    return vectors;
  }

  shutdownDate(): Promise<string | undefined> {
    return this.service.shutdownDate(this.model);
  }

  /** Services refuse a text that is too long or empty, and with it the whole request. */
  private fit(text: string): string {
    const compact = text.replace(/\s+/g, ' ').trim();
    let tokens = 0;
    for (const { index } of compact.matchAll(ESTIMATED_TOKEN))
      if (++tokens > this.maxTokens) return compact.slice(0, index);
    return compact || '.';
  }

  private async requestInParts(inputs: string[], options: EmbedOptions): Promise<Float32Array[]> {
    try {
      return await this.request(inputs, options);
    } catch (error) {
      const refusal = refusalIn(error);
      if (inputs.length === 1 || !refusal || !isTooLong(refusal)) throw error;
      const half = Math.ceil(inputs.length / 2);
      const first = await this.requestInParts(inputs.slice(0, half), options);
      return [...first, ...(await this.requestInParts(inputs.slice(half), options))];
    }
  }

  private request(input: string[], options: EmbedOptions): Promise<Float32Array[]> {
    const { model } = this;
    return this.service.call(model, options, async ({ client, signal, usage }) => {
      // Unless it is asked for floats, the SDK decodes the reply as base64 even when it is not, and gives zeros.
      const request = { model, input, encoding_format: 'float', dimensions: this.options.dimensions } as const;
      const reply = Reply.parse(await client.embeddings.create(request, { signal }));
      // LM Studio reports zero when it means that it did not count.
      usage.inputTokens = reply.usage?.prompt_tokens || undefined;
      usage.costUsd = costOf(usage);
      const byIndex = new Map(reply.data.map(({ index, embedding }, place) => [index ?? place, embedding]));
      return input.map((_, index) => this.check(byIndex.get(index)));
    });
  }

  private check(values: (number | null)[] | undefined): Float32Array {
    if (!values?.length) throw unusableReply('a vector is missing');
    // JSON has no NaN, so servers write null. A vector of zeros turns to NaN here as well.
    const vector = toUnitLength(Float32Array.from(values, (value) => value ?? NaN));
    if (!vector.every(Number.isFinite))
      throw unusableReply('a vector is all zeros or holds something that is not a number');
    this.dimensions ??= vector.length;
    if (vector.length !== this.dimensions)
      throw unusableReply(`a vector has ${vector.length} dimensions instead of ${this.dimensions}`);
    return vector;
  }
}
