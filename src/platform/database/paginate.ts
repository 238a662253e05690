import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { z } from 'zod';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import { Problem } from '../http/problem.js';

export interface SortOrder {
  /** An SQL expression that is never null. Ties are broken by the entity's `id`. */
  key: string;
  type: 'timestamptz' | 'text' | 'float8' | 'int';
  descending?: boolean;
}

const Position = z.tuple([z.string(), z.uuid()]);
type Position = z.infer<typeof Position>;

const badCursor = (): Problem => Problem.invalid('cursor: this is not a `nextCursor` that this list gave.');

export function encodeCursor(position: Position): string {
  return Buffer.from(JSON.stringify(position)).toString('base64url');
}

/** Runs `read` from the sort key and id in `cursor`, and blames the cursor when the database cannot take that key. */
export async function fromCursor<Rows>(
  cursor: string | undefined,
  read: (after?: Position) => Promise<Rows>,
): Promise<Rows> {
  if (cursor === undefined) return read();
  let position: Position;
  try {
    position = Position.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw badCursor();
  }
  return read(position).catch((error: { code?: string }) => {
    throw error.code?.startsWith('22') ? badCursor() : error;
  });
}

/** Pages by position, not by offset, so rows that come or go meanwhile neither repeat nor hide others. */
export async function paginate<Entity extends ObjectLiteral>(
  query: SelectQueryBuilder<Entity>,
  { key, type, descending }: SortOrder,
  { limit, cursor }: PageQuery,
): Promise<PageInfo & { rows: Entity[] }> {
  const id = `${query.alias}.id`;
  const direction = descending ? 'DESC' : 'ASC';
  const total = await query.getCount();
  const { entities, raw } = await fromCursor(cursor, (after) => {
    if (after) {
      const [afterKey, afterId] = after;
      query.andWhere(`(${key}, ${id}) ${descending ? '<' : '>'} (CAST(:afterKey AS ${type}), :afterId)`, {
        afterKey,
        afterId,
      });
    }
    return query
      .addSelect(`CAST(${key} AS text)`, 'sort_key')
      .orderBy(key, direction)
      .addOrderBy(id, direction)
      .limit(limit + 1)
      .getRawAndEntities<{ sort_key: string }>();
  });
  const rows = entities.slice(0, limit);
  const hasMore = entities.length > limit;
  return {
    rows,
    total,
    nextCursor: hasMore ? encodeCursor([raw[limit - 1]?.sort_key ?? '', String(rows.at(-1)?.id)]) : null,
  };
}
