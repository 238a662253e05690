import sql, { empty, type Sql } from 'sql-template-tag';
import type { Scope } from '#src/platform/database/scope';

/** What a question is asked of. With neither, it is everything in the caller's scope. */
export interface Target {
  itemId?: string;
  collectionId?: string;
}

export interface Place extends Target {
  scope: Scope;
}

/** The condition on `items`, under the alias `item`. */
export function itemsIn(scope: Scope, { itemId, collectionId }: Target): Sql {
  return sql`${scope.covers('item')} ${itemId ? sql`AND item.id = ${itemId}` : empty}
    ${collectionId ? sql`AND item.collection_id = ${collectionId}` : empty}`;
}
