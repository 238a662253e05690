import { Injectable } from '@nestjs/common';
import type { Chat } from '#libs/models/chat';
import type { Embedder } from '#libs/models/embedder';
import type { Transcriber } from '#libs/models/transcriber';
import { Ledger } from '#src/usage/ledger';
import { type ChatTask, ModelProviders } from './model-providers.js';

/** Hands out the models for one workspace's work. Every call made through them goes into the ledger. */
@Injectable()
export class Models {
  constructor(
    private readonly providers: ModelProviders,
    private readonly ledger: Ledger,
  ) {}

  get embeddingSpace(): string {
    return this.providers.embedder.space;
  }

  embedder(workspaceId: string): Embedder {
    const { embedder } = this.providers;
    const onUsage = this.ledger.recorder(workspaceId, 'embedding');
    return {
      space: embedder.space,
      languages: embedder.languages,
      maxTokens: embedder.maxTokens,
      countTokens: (text) => embedder.countTokens(text),
      embed: (texts, options) => embedder.embed(texts, { ...options, onUsage }),
    };
  }

  async transcriber(workspaceId: string): Promise<Transcriber> {
    const transcriber = await this.providers.transcriber();
    const onUsage = this.ledger.recorder(workspaceId, 'transcription');
    return { transcribe: (path, options) => transcriber.transcribe(path, { ...options, onUsage }) };
  }

  /** Undefined when no chat model is configured. */
  chat(workspaceId: string, task: ChatTask): Chat | undefined {
    const chat = this.providers.chats[task];
    if (!chat) return undefined;
    const onUsage = this.ledger.recorder(workspaceId, task);
    return {
      model: chat.model,
      stream: (messages, options) => chat.stream(messages, { ...options, onUsage }),
      structured: (messages, schema, options) => chat.structured(messages, schema, { ...options, onUsage }),
    };
  }
}
