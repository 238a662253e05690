// The trained models that read English text. They run only on this machine, and any of them may be absent.
import type { Range } from '../text/range.js';
import type { CallOptions } from './call.js';

export interface Reranker {
  /** For each text, how well it answers the query: about -11 for nothing in common, and up to 11. */
  score(query: string, texts: readonly string[], options?: CallOptions): Promise<number[]>;
}

export interface Judge {
  /**
   * For each prompt, the log-probability of each choice as the reply, among the choices alone. Only a choice's first
   * token counts, so they must begin differently. A prompt of over 512 tokens loses its beginning.
   */
  weigh(prompts: readonly string[], choices: readonly string[], options?: CallOptions): Promise<number[][]>;
}

export interface FoundName extends Range {
  kind: 'person' | 'organization' | 'place' | 'other';
  /** From 0 to 1: the mean over its words. */
  confidence: number;
}

export interface NameFinder {
  /** The names in each text, in order, as whole words. A text may be of any length. */
  find(texts: readonly string[], options?: CallOptions): Promise<FoundName[][]>;
}

export interface Readers {
  reranker?: Reranker;
  judge?: Judge;
  names?: NameFinder;
}

/** The log-odds that the judge says yes to each prompt. */
export async function oddsOfYes(judge: Judge, prompts: readonly string[], options?: CallOptions): Promise<number[]> {
  return (await judge.weigh(prompts, ['yes', 'no'], options)).map(([yes = 0, no = 0]) => yes - no);
}
