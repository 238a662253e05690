import type { CallOptions, Retiring } from './call.js';

export interface EmbedOptions extends CallOptions {
  /** A query has someone waiting for it, so it goes ahead of passages. */
  purpose: 'query' | 'passage';
  /** These passages have someone waiting for them too. */
  isUrgent?: boolean;
}

export interface Embedder extends Retiring {
  /** Names the vector space. Vectors from different spaces must never be compared. */
  readonly space: string;
  /** The languages that the model understands, as ISO 639-1 codes; undefined for a multilingual model. */
  readonly languages: readonly string[] | undefined;
  /** The most that `countTokens` may give for a text that is to be embedded whole. */
  readonly maxTokens: number;
  countTokens(text: string): number;
  /** One unit-length vector for each text, in order. */
  embed(texts: readonly string[], options: EmbedOptions): Promise<Float32Array[]>;
}

/** A local model beside the main one, for a space of its own. Passages are cut by the main one's tokens. */
export interface ExtraEmbedder extends Pick<Embedder, 'space' | 'languages' | 'embed'> {
  /** Until it is, `embed` throws a `ProviderError` with a wait. */
  readonly isReady: boolean;
}
