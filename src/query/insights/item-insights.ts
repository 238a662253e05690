import { Injectable } from '@nestjs/common';
import sql, { empty } from 'sql-template-tag';
import type { Insights, Mention, MentionFilter } from '#libs/contracts/insights';
import { Items } from '#src/library/items/items';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { ItemInsightsEntity } from './item-insights.entity.js';

export type MentionRow = Omit<Mention, 'url'> & { url: string | null };

export const MENTION_COLUMNS = sql`name, type, count, recommended, site, url, stance, opinions, locations`;

export function toMention(row: MentionRow): Mention {
  return { ...row, url: row.url ?? undefined };
}

/** Reads what was recorded of an item. */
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
    { type, recommended, site, stance }: MentionFilter = {},
  ): Promise<Mention[]> {
    await this.items.require(scope, itemId);
    const rows = await this.database.query<MentionRow>(sql`
      SELECT ${MENTION_COLUMNS} FROM mentions
      WHERE item_id = ${itemId} ${type ? sql`AND type = ${type}` : empty}
        ${recommended === undefined ? empty : sql`AND recommended = ${recommended}`}
        ${site === undefined ? empty : sql`AND site = ${site}`} ${stance ? sql`AND stance = ${stance}` : empty}
      ORDER BY ordinal`);
    return rows.map(toMention);
  }
}
