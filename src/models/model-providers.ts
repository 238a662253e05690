import type { OnApplicationShutdown } from '@nestjs/common';
import type { Chat } from '#libs/models/chat';
import type { Embedder } from '#libs/models/embedder';
import { LocalModels } from '#libs/models/local/local-models';
import type { Transcriber } from '#libs/models/transcriber';
import type { Settings } from '#src/platform/config/settings';

export type ChatTask = 'answer' | 'summary' | 'mentions';

/** The models that the settings choose. */
export class ModelProviders implements OnApplicationShutdown {
  private constructor(
    private readonly local: LocalModels,
    readonly embedder: Embedder,
    readonly chats: Partial<Record<ChatTask, Chat>>,
  ) {}

  static async open(settings: Settings): Promise<ModelProviders> {
    const local = new LocalModels({
      embeddingModelDir: settings.EARMARK_EMBEDDING_MODEL_DIR,
      speechModelDir: settings.EARMARK_SPEECH_MODEL_DIR,
      threads: settings.EARMARK_THREADS,
    });
    return new ModelProviders(local, await local.embedder(), {});
  }

  transcriber(): Promise<Transcriber> {
    return this.local.transcriber();
  }

  onApplicationShutdown(): Promise<void> {
    return this.local.close();
  }
}
