import type { Chat } from './chat.js';
import type { Embedder } from './embedder.js';
import type { LocalModels } from './local/local-models.js';
import type { Transcriber } from './transcriber.js';

/** What the settings say about the model for one job. */
export interface ModelChoice {
  /** The provider's default when absent. */
  model?: string;
  baseUrl?: string;
  apiKey?: string;
  /** The longest wait for the model to say anything. */
  timeoutMs: number;
}

/** A provider is a module that exports those of these that it can do. */
export interface Provider {
  embedder?(choice: ModelChoice & { dimensions?: number }, local: LocalModels): Embedder | Promise<Embedder>;
  transcriber?(choice: ModelChoice, local: LocalModels): Transcriber | Promise<Transcriber>;
  chat?(choice: ModelChoice & { fallbackModel?: string }): Chat | Promise<Chat>;
}
