import { Injectable } from '@nestjs/common';
import { passagesOf } from '#libs/text/chunk';
import { detectLanguage } from '#libs/text/language';
import { mapInTurns } from '#libs/turns/map-in-turns';
import { Segments } from '#src/library/content/segments';
import { Models } from '#src/models/models';
import { Indexer } from '#src/query/indexing/indexer';
import { InsightsWriter } from '#src/query/insights/insights-writer';
import { Profiles } from '#src/query/similar/profiles';
import type { ItemRun } from '../item-run.js';
import type { StageResult, StageWorker } from '../stage-worker.js';

/** Derives all that is searched from the item's segments. It replaces the old in one commit, so search has no gap. */
@Injectable()
export class IndexStage implements StageWorker {
  constructor(
    private readonly segments: Segments,
    private readonly models: Models,
    private readonly indexer: Indexer,
    private readonly insights: InsightsWriter,
    private readonly profiles: Profiles,
  ) {}

  async work({ item, signal, report }: ItemRun): Promise<StageResult> {
    const segments = await this.segments.of(item);
    item.language ??= detectLanguage(segments.map(({ text }) => text).join('\n')) ?? null;
    const cutting = passagesOf(segments, this.models.embedder(item.workspaceId));
    const passages = await mapInTurns(cutting, (passage) => passage, signal);

    const [index, insights] = await Promise.all([
      this.indexer.prepare(item, passages, { signal, onProgress: report }),
      this.insights.prepare(item, passages, { signal }),
    ]);
    return {
      changes: { language: item.language, ...insights.changes },
      store: async () => {
        await index.store();
        await insights.store();
        await this.profiles.store(item, insights.reading, index);
      },
    };
  }
}
