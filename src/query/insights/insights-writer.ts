import { Injectable } from '@nestjs/common';
import { addAddresses } from '#libs/insights/addresses';
import { readInThread } from '#libs/insights/read-in-thread';
import type { Reading } from '#libs/insights/read-item';
import type { Passage } from '#libs/text/passage';
import type { ItemChanges, ItemEntity } from '#src/library/items/item.entity';
import { ReadingModels } from '#src/models/reading-models';
import { deservesEnrichment, Enrichments, NOT_ENRICHED } from './enrichments.js';
import { InsightsStore, summaryOf } from './insights-store.js';
import { ItemTexts, linksOf } from './item-texts.js';
import { isChatWarning, withChatModel } from './with-chat-model.js';
import { Writers } from './writers.js';

export interface PreparedInsights {
  changes: ItemChanges;
  reading: Reading;
  /** Replaces the item's insights. It runs inside the transaction that makes the item ready. */
  store(): Promise<void>;
}

/** Records an item's summary, chapters and mentions when it is added, and leaves it for the slow models to enrich. */
@Injectable()
export class InsightsWriter {
  constructor(
    private readonly writers: Writers,
    private readonly models: ReadingModels,
    private readonly texts: ItemTexts,
    private readonly insights: InsightsStore,
    private readonly enrichments: Enrichments,
  ) {}

  async prepare(item: ItemEntity, passages: Passage[], { signal }: { signal: AbortSignal }): Promise<PreparedInsights> {
    const reading = await readInThread(await this.texts.of(item, passages), signal);
    const { warnings, ...findings } = await withChatModel(item, passages, reading, {
      forSummary: this.writers.for(item.workspaceId, 'summary', signal),
      forMentions: this.writers.for(item.workspaceId, 'mentions', signal),
    });
    findings.mentions = await addAddresses(findings.mentions, linksOf(item), passages, signal);
    const deserves = deservesEnrichment(item, reading.wordCount);
    const { areExpected } = this.models;
    return {
      changes: {
        summary: summaryOf(findings),
        warnings: [...item.warnings.filter((old) => !isChatWarning(old) && old !== NOT_ENRICHED), ...warnings],
        enriching: deserves && areExpected,
      },
      reading: findings,
      store: async () => {
        await this.insights.replace(item, findings);
        await (deserves ? this.enrichments.schedule(item, { isCatchUp: !areExpected }) : this.enrichments.drop(item));
      },
    };
  }

  /** For a ready item whose description has changed: its summary and its mentions' addresses draw on that. */
  async enrichAgain(item: ItemEntity): Promise<ItemChanges> {
    if (!deservesEnrichment(item, await this.insights.wordCountOf(item))) return {};
    const { areExpected } = this.models;
    await this.enrichments.schedule(item, { isCatchUp: !areExpected });
    return { enriching: areExpected };
  }
}
