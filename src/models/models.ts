import { Inject, Injectable } from '@nestjs/common';
import type { Chat } from '#libs/models/chat';
import type { Embedder } from '#libs/models/embedder';
import type { Transcriber } from '#libs/models/transcriber';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Settings } from '#src/platform/config/settings';
import { Ledger } from '#src/usage/ledger';
import { cachedChat, cachedEmbed, cachedTranscriber } from './cached-models.js';
import { type ChatTask, ModelProviders } from './model-providers.js';
import { ResultCache } from './result-cache.js';
import { type SpaceModel, Spaces } from './spaces.js';

/** Hands out the models for one workspace's work. Every call goes into the ledger, and hosted results are cached. */
@Injectable()
export class Models {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly providers: ModelProviders,
    private readonly spaces: Spaces,
    private readonly ledger: Ledger,
    private readonly cache: ResultCache,
  ) {}

  /** The main embedder. */
  embedder(workspaceId: string): Embedder {
    return this.handOut(workspaceId, this.providers.embedder);
  }

  /** The embedder of the space that items in this language go into. */
  embedderFor(workspaceId: string, language: string | null | undefined): Embedder {
    return this.handOut(workspaceId, this.spaces.modelFor(language));
  }

  /** The embedder that made a space's vectors, if it is here. */
  embedderOf(workspaceId: string, space: string): Embedder | undefined {
    const model = this.spaces.modelOf(space);
    return model && this.handOut(workspaceId, model);
  }

  transcriber({ workspaceId, contentHash, language, languageStated }: ItemEntity): Transcriber {
    const onUsage = this.ledger.recorder(workspaceId, 'transcription');
    const transcriber: Transcriber = {
      transcribe: (path, options) => this.providers.transcriber.transcribe(path, { ...options, onUsage }),
    };
    if (this.settings.EARMARK_TRANSCRIBER === 'local') return transcriber;
    const { EARMARK_TRANSCRIBER: provider, EARMARK_TRANSCRIBER_MODEL: model } = this.settings;
    const kind = ['transcription', provider, model, contentHash, languageStated && language];
    return cachedTranscriber(transcriber, this.cache.of(workspaceId, kind));
  }

  /** Undefined when no chat model is configured for the task. */
  chat(workspaceId: string, task: ChatTask): Chat | undefined {
    const chat = this.providers.chats[task];
    if (!chat) return undefined;
    const onUsage = this.ledger.recorder(workspaceId, task);
    const metered: Chat = {
      model: chat.model,
      stream: (messages, options) => chat.stream(messages, { ...options, onUsage }),
      structured: (messages, schema, options) => chat.structured(messages, schema, { ...options, onUsage }),
    };
    return cachedChat(metered, this.cache.of(workspaceId, ['chat', chat.model]));
  }

  /** Tokens are always the main embedder's, so that an item keeps its passages when it moves to another space. */
  private handOut(workspaceId: string, model: SpaceModel): Embedder {
    const main = this.providers.embedder;
    const onUsage = this.ledger.recorder(workspaceId, 'embedding');
    const embed: Embedder['embed'] = (texts, options) => model.embed(texts, { ...options, onUsage });
    const isLocal = model !== main || this.settings.EARMARK_EMBEDDER === 'local';
    return {
      space: model.space,
      languages: model.languages,
      get maxTokens() {
        return main.maxTokens;
      },
      countTokens: (text) => main.countTokens(text),
      embed: isLocal ? embed : cachedEmbed(embed, this.cache.of(workspaceId, ['embedding', model.space])),
    };
  }
}
