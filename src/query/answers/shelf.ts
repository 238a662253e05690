import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Source } from '#libs/answers/source';
import type { Coverage } from '#libs/contracts/ask';
import type { ItemKind } from '#libs/contracts/items';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { Passages } from '../indexing/passages.js';
import { itemsIn, type Place } from './target.js';

export interface ShelvedItem {
  itemId: string;
  title: string;
  kind: ItemKind;
  language: string | null;
  words: number;
  seconds: number | null;
  pages: number | null;
}

export function coverageOf(read: readonly ShelvedItem[], itemsInScope: number): Coverage {
  const total = (size: (item: ShelvedItem) => number | null): number =>
    read.reduce((sum, item) => sum + (size(item) ?? 0), 0);
  return {
    itemsRead: read.length,
    itemsInScope,
    wordsRead: total(({ words }) => words),
    secondsRead: total(({ seconds }) => seconds) || undefined,
    pagesRead: total(({ pages }) => pages) || undefined,
    complete: read.length === itemsInScope,
  };
}

/** All that a question is asked of, for the answers that read everything rather than search. */
@Injectable()
export class Shelf {
  constructor(
    private readonly database: Database,
    private readonly passages: Passages,
  ) {}

  async count({ scope, ...target }: Place): Promise<{ readable: number; unread: number }> {
    const [counts] = await this.database.query<{ readable: number; unread: number }>(sql`
      SELECT count(insights.item_id) AS readable, count(*) - count(insights.item_id) AS unread
      FROM items item LEFT JOIN item_insights insights ON insights.item_id = item.id WHERE ${itemsIn(scope, target)}`);
    return counts ?? { readable: 0, unread: 0 };
  }

  /** The items that can be read, newest first, and how many there are with those that cannot. */
  async items({ scope, ...target }: Place): Promise<{ items: ShelvedItem[]; inScope: number }> {
    const rows = await this.database.query<ShelvedItem & { readable: boolean }>(sql`
      SELECT item.id AS "itemId", title, kind, language, word_count AS words, duration_seconds AS seconds, page_count AS pages,
        insights.item_id IS NOT NULL AS readable
      FROM items item LEFT JOIN item_insights insights ON insights.item_id = item.id WHERE ${itemsIn(scope, target)}
      ORDER BY coalesce(published_at, created_at) DESC, item.id`);
    return { items: rows.filter(({ readable }) => readable), inScope: rows.length };
  }

  async speakers({ scope, ...target }: Place): Promise<string[]> {
    const rows = await this.database.query<{ name: string }>(sql`
      SELECT DISTINCT unnest(speakers) AS name
      FROM items item JOIN item_insights insights ON insights.item_id = item.id WHERE ${itemsIn(scope, target)}`);
    return rows.map(({ name }) => name);
  }

  /** Every passage of the item, in order. */
  async passagesOf(scope: Scope, { itemId, title, language }: ShelvedItem): Promise<Source[]> {
    const passages = await this.passages.ofItem(scope, itemId);
    return passages.map((passage) => ({ ...passage, title, language: language ?? undefined }));
  }
}

export function idsOf(items: readonly ShelvedItem[]): string[] {
  return items.map(({ itemId }) => itemId);
}
