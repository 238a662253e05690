import { Inject, Injectable } from '@nestjs/common';
import type { Urgency } from '#libs/models/local/local-models';
import type { Readers } from '#libs/models/readers';
import { Settings } from '#src/platform/config/settings';
import { Ledger } from '#src/usage/ledger';
import { ModelProviders } from './model-providers.js';

/** Hands out the reranker, the judge and the finder of names for one workspace's work. Calls go into the ledger. */
@Injectable()
export class ReadingModels {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly providers: ModelProviders,
    private readonly ledger: Ledger,
  ) {}

  /** Whether the judge and the finder of names are to be had, now or once they are fetched. */
  get areExpected(): boolean {
    return this.settings.EARMARK_MODELS === 'full';
  }

  /** Only those that are here. */
  for(workspaceId: string, urgency: Urgency): Readers {
    const { reranker, judge, names } = this.providers.readers(urgency);
    const onUsage = this.ledger.recorder(workspaceId, 'reading');
    return {
      reranker: reranker && { score: (query, texts, options) => reranker.score(query, texts, { ...options, onUsage }) },
      judge: judge && { weigh: (prompts, choices, options) => judge.weigh(prompts, choices, { ...options, onUsage }) },
      names: names && { find: (texts, options) => names.find(texts, { ...options, onUsage }) },
    };
  }
}
