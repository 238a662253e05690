import { Injectable } from '@nestjs/common';
import sql, { empty } from 'sql-template-tag';
import type { Insights, Mention, MentionType } from '#libs/contracts/insights';
import { Items } from '#src/library/items/items';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { ItemInsightsEntity } from './item-insights.entity.js';

export type MentionRow = Omit<Mention, 'url'> & { url: string | null };

export function toMention({ name, type, count, recommended, url, locations }: MentionRow): Mention {
  return { name, type, count, recommended, url: url ?? undefined, locations };
}

/** Reads what `InsightsWriter` recorded of an item. */
@Injectable()
export class ItemInsights {
  constructor(
    private readonly database: Database,
    private readonly items: Items,
  ) {}

  async of(scope: Scope, itemId: string): Promise<Insights> {
    const item = await this.items.require(scope, itemId);
    const found = await this.database.repository(ItemInsightsEntity).findOneBy({ itemId });
    return {
      summary: item.summary,
      mode: found?.writtenSummary ? 'generated' : 'extractive',
      keyPoints: found?.keyPoints ?? [],
      chapters: item.chapters.length > 0 ? item.chapters : (found?.chapters ?? []),
      topics: found?.topics ?? [],
      suggestedQuestions: found?.suggestedQuestions ?? [],
    };
  }

  async mentions(
    scope: Scope,
    itemId: string,
    { type, recommended }: { type?: MentionType; recommended?: boolean } = {},
  ): Promise<Mention[]> {
    await this.items.require(scope, itemId);
    const rows = await this.database.query<MentionRow>(sql`
      SELECT name, type, count, recommended, url, locations FROM mentions
      WHERE item_id = ${itemId} ${type ? sql`AND type = ${type}` : empty}
        ${recommended === undefined ? empty : sql`AND recommended = ${recommended}`}
      ORDER BY ordinal`);
    return rows.map(toMention);
  }
}
