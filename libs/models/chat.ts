import type { z } from 'zod';
import type { CallOptions, Retiring } from './call.js';

export interface ChatMessage {
  role: 'system' | 'user' | 'assistant';
  content: string;
}

export interface ChatOptions extends CallOptions {
  maxOutputTokens: number;
}

export interface Chat extends Retiring {
  readonly model: string;
  /** Yields the reply as it is written, without the model's reasoning. Throws if the reply is cut off or refused. */
  stream(messages: readonly ChatMessage[], options: ChatOptions): AsyncIterable<string>;
  /** A reply that has been validated against `schema`. */
  structured<T>(messages: readonly ChatMessage[], schema: z.ZodType<T>, options: ChatOptions): Promise<T>;
}
