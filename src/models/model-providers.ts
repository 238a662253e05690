import type { OnApplicationShutdown } from '@nestjs/common';
import type { Chat } from '#libs/models/chat';
import type { Embedder } from '#libs/models/embedder';
import { LocalModels } from '#libs/models/local/local-models';
import { OpenAiChat } from '#libs/models/openai/openai-chat';
import { OpenAiEmbedder } from '#libs/models/openai/openai-embedder';
import { OpenAiTranscriber } from '#libs/models/openai/openai-transcriber';
import { OpenAiService } from '#libs/models/openai/service';
import type { Transcriber } from '#libs/models/transcriber';
import type { Settings } from '#src/platform/config/settings';
import { StartupError } from '#src/platform/startup-error';

export type ChatTask = 'answer' | 'summary' | 'mentions';

type Provider<Model> = (settings: Settings, local: LocalModels) => Model | Promise<Model>;

const EMBEDDERS: Record<Settings['EARMARK_EMBEDDER'], Provider<Embedder>> = {
  local: (_, local) => local.embedder(),
  openai: (settings) =>
    new OpenAiEmbedder(requireService(settings, 'EARMARK_EMBEDDER'), {
      model: settings.EARMARK_EMBEDDER_MODEL,
      dimensions: settings.EARMARK_EMBEDDER_DIMENSIONS,
    }),
};

const TRANSCRIBERS: Record<Settings['EARMARK_TRANSCRIBER'], Provider<Transcriber>> = {
  local: (_, local) => local.transcriber(),
  openai: (settings, local) =>
    new OpenAiTranscriber(requireService(settings, 'EARMARK_TRANSCRIBER'), {
      model: settings.EARMARK_TRANSCRIBER_MODEL,
      detectSpeech: local.speechDetector(),
    }),
};

/** The models that the settings choose. */
export class ModelProviders implements OnApplicationShutdown {
  private constructor(
    readonly local: LocalModels,
    readonly embedder: Embedder,
    readonly transcriber: Transcriber,
    readonly chats: Partial<Record<ChatTask, Chat>>,
  ) {}

  static async open(settings: Settings): Promise<ModelProviders> {
    const local = new LocalModels({
      embeddingModelDir: settings.EARMARK_EMBEDDER === 'local' ? settings.EARMARK_EMBEDDER_MODEL : undefined,
      speechModelDir: settings.EARMARK_TRANSCRIBER === 'local' ? settings.EARMARK_TRANSCRIBER_MODEL : undefined,
      threads: settings.EARMARK_THREADS,
    });
    try {
      return new ModelProviders(
        local,
        await EMBEDDERS[settings.EARMARK_EMBEDDER](settings, local),
        await TRANSCRIBERS[settings.EARMARK_TRANSCRIBER](settings, local),
        chooseChats(settings),
      );
    } catch (error) {
      await local.close();
      throw error instanceof StartupError ? error : new StartupError((error as Error).message, { cause: error });
    }
  }

  onApplicationShutdown(): Promise<void> {
    return this.local.close();
  }
}

/** Undefined when no service is configured. The shared key goes only to the shared address. */
function openService(settings: Settings, own: { baseUrl?: string; apiKey?: string } = {}): OpenAiService | undefined {
  const baseUrl = own.baseUrl ?? settings.OPENAI_BASE_URL;
  const apiKey = own.apiKey ?? (baseUrl === settings.OPENAI_BASE_URL ? settings.OPENAI_API_KEY : undefined);
  if (!baseUrl && !apiKey) return undefined;
  return new OpenAiService({ baseUrl, apiKey, timeoutMs: settings.EARMARK_PROVIDER_TIMEOUT_SECONDS * 1000 });
}

function requireService(settings: Settings, name: 'EARMARK_EMBEDDER' | 'EARMARK_TRANSCRIBER'): OpenAiService {
  const service = openService(settings, { baseUrl: settings[`${name}_BASE_URL`], apiKey: settings[`${name}_API_KEY`] });
  if (service) return service;
  throw new StartupError(
    `${name} is openai, so set OPENAI_API_KEY or OPENAI_BASE_URL, or else ${name}_API_KEY or ${name}_BASE_URL.`,
  );
}

function chooseChats(settings: Settings): ModelProviders['chats'] {
  const service = openService(settings);
  const chat = (model = settings.EARMARK_CHAT_MODEL): Chat | undefined =>
    service && model !== 'none'
      ? new OpenAiChat(service, { model, fallbackModel: settings.EARMARK_FALLBACK_MODEL })
      : undefined;
  return {
    answer: chat(),
    summary: chat(settings.EARMARK_SUMMARY_MODEL),
    mentions: chat(settings.EARMARK_MENTIONS_MODEL),
  };
}
