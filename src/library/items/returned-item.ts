import type { InsertResult, Repository, UpdateResult } from 'typeorm';
import type { ItemEntity } from './item.entity.js';

/** The item that a statement gave back through `RETURNING *`, which spares reading it again. */
export function returnedItem(
  items: Repository<ItemEntity>,
  { raw }: InsertResult | UpdateResult,
): ItemEntity | undefined {
  const [row] = raw as Record<string, unknown>[];
  if (!row) return undefined;
  const item = items.create();
  for (const column of items.metadata.columns) column.setEntityValue(item, row[column.databaseName]);
  return item;
}
