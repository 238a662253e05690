import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { ItemKind } from '#libs/contracts/items';
import { type PassageKey, PassageMap } from '#libs/search/passage-map';
import { joinPassages } from '#libs/text/chunk';
import type { Passage } from '#libs/text/passage';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { unnestKeys } from './unnest-keys.js';

export interface FoundItem {
  id: string;
  collectionId: string;
  kind: ItemKind;
  title: string;
  language: string | null;
  publishedAt: Date | null;
  durationSeconds: number | null;
  pageCount: number | null;
}

export type Loaded<Key> = Key & Passage & { item: FoundItem };

type Stretch = PassageKey & { lastOrdinal?: number };

/** Fetches the text of what was found. This is also where every result is checked against the items as they are now. */
@Injectable()
export class PassageLoader {
  constructor(private readonly database: Database) {}

  /** In the order given, without those that are gone or out of scope. A stretch of passages comes as one. */
  async load<Key extends Stretch>(scope: Scope, stretches: readonly Key[]): Promise<Loaded<Key>[]> {
    const keys = stretches.flatMap(keysOf);
    const rows = await this.database.query<PassageKey & Passage & FoundItem>(sql`
      SELECT entry_id AS "entryId", keys.ordinal, text, spans, items.id, items.collection_id AS "collectionId", items.kind,
        title, language, published_at AS "publishedAt", duration_seconds AS "durationSeconds", page_count AS "pageCount"
      FROM ${unnestKeys(keys)}
      JOIN index_entries ON index_entries.id = entry_id AND published
      JOIN items ON items.id = index_entries.item_id AND ${scope.covers('items')}
      JOIN passages ON passages.item_id = items.id AND passages.ordinal = keys.ordinal`);
    const found = PassageMap.of(rows);

    return stretches.flatMap((stretch) => {
      const parts = keysOf(stretch).flatMap((key) => found.get(key) ?? []);
      if (!parts[0]) return [];
      const { id, collectionId, kind, title, language, publishedAt, durationSeconds, pageCount } = parts[0];
      const item = { id, collectionId, kind, title, language, publishedAt, durationSeconds, pageCount };
      return { ...stretch, ...joinPassages(parts), item };
    });
  }
}

function keysOf({ entryId, ordinal, lastOrdinal = ordinal }: Stretch): PassageKey[] {
  return Array.from({ length: lastOrdinal - ordinal + 1 }, (_, offset) => ({ entryId, ordinal: ordinal + offset }));
}
