import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { locate } from '#libs/text/locate';
import type { Passage } from '#libs/text/passage';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';

export interface PassagePlace {
  itemId: string;
  /** Counted from 0 within the item. */
  ordinal: number;
}

export type StoredPassage = Passage & PassagePlace;

@Injectable()
export class Passages {
  constructor(private readonly database: Database) {}

  /** All of an item's passages, in order. */
  ofItem(scope: Scope, itemId: string): Promise<StoredPassage[]> {
    return this.read(scope, sql`item_id = ${itemId}`);
  }

  /** Those of the passages that exist and are in scope, in order within each item. */
  at(scope: Scope, places: readonly PassagePlace[]): Promise<StoredPassage[]> {
    const itemIds = places.map(({ itemId }) => itemId);
    const ordinals = places.map(({ ordinal }) => ordinal);
    return this.read(scope, sql`(item_id, ordinal) IN (SELECT * FROM unnest(${itemIds}::uuid[], ${ordinals}::int[]))`);
  }

  async replace(item: ItemEntity, passages: readonly Passage[]): Promise<void> {
    const rows = JSON.stringify(passages.map(({ text, spans }, ordinal) => ({ ordinal, text, spans })));
    await this.database.query(sql`DELETE FROM passages WHERE item_id = ${item.id}`);
    await this.database.query(sql`
      INSERT INTO passages (item_id, ordinal, workspace_id, collection_id, text, spans)
      SELECT ${item.id}, ordinal, ${item.workspaceId}, ${item.collectionId}, text, spans
      FROM json_to_recordset(${rows}) AS passage (ordinal int, text text, spans json)`);
  }

  private async read(scope: Scope, condition: Sql): Promise<StoredPassage[]> {
    const rows = await this.database.query<StoredPassage>(sql`
      SELECT item_id AS "itemId", ordinal, text, spans FROM passages
      WHERE ${condition} AND ${scope.covers('passages')} ORDER BY item_id, ordinal`);
    return rows.map((row) => ({ ...row, ...locate(row, 0, row.text.length) }));
  }
}
