// Lists page by position, not by offset, so rows that come or go meanwhile neither repeat nor hide others.
import sql, { empty, raw, type Sql } from 'sql-template-tag';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { z } from 'zod';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import { Problem } from '../http/problem.js';
import type { Database } from './database.js';
import { queryForApi } from './query-for-api.js';

export interface SortOrder {
  /** An SQL expression that is never null. */
  key: string;
  type: 'timestamptz' | 'text' | 'float8' | 'int';
  descending?: boolean;
  /** An SQL expression for the UUID that breaks ties: the row's `id` by default. */
  id?: string;
}

type Page<Row> = PageInfo & { rows: Row[] };

/** A row's sort key, as text, and its id. */
const Position = z.tuple([z.string(), z.uuid()]);
type Position = z.infer<typeof Position>;

/** Reads `count` rows in order, from the start or from beyond a position. */
type ReadRows<Row> = (after: Position | undefined, count: number) => Promise<{ row: Row; position: Position }[]>;

const badCursor = (): Problem => Problem.invalid('cursor: this is not a `nextCursor` that this list gave.');

/** A page of entities. */
export async function paginate<Entity extends ObjectLiteral>(
  query: SelectQueryBuilder<Entity>,
  { key, type, descending, id = `${query.alias}.id` }: SortOrder,
  page: PageQuery,
): Promise<Page<Entity>> {
  const [direction, beyond] = directionOf(descending);
  return readPage(page, await query.getCount(), async (after, count) => {
    if (after) {
      const [afterKey, afterId] = after;
      query.andWhere(`(${key}, ${id}) ${beyond} (CAST(:afterKey AS ${type}), :afterId)`, { afterKey, afterId });
    }
    const found = await query
      .addSelect(`json_build_array(CAST(${key} AS text), ${id})`, 'position')
      .orderBy(key, direction)
      .addOrderBy(id, direction)
      .limit(count)
      .getRawAndEntities<{ position: Position }>();
    return found.entities.map((row, index) => ({ row, position: found.raw[index]!.position }));
  });
}

/** A page of a query that already has the API's shape. The order's expressions are over its columns. */
export async function paginateSql<Row extends object>(
  database: Database,
  query: Sql,
  order: SortOrder,
  page: PageQuery,
): Promise<Page<Row>> {
  const [key, id, type] = [raw(order.key), raw(order.id ?? 'id'), raw(order.type)];
  const [direction, beyond] = directionOf(order.descending);
  const [counted] = await database.query<{ total: number }>(sql`SELECT count(*) AS total FROM (${query}) AS entry`);
  return readPage(page, counted?.total ?? 0, async (after, count) => {
    const found = await queryForApi<Row & { position: Position }>(
      database,
      sql`
        SELECT *, json_build_array((${key})::text, ${id}) AS position FROM (${query}) AS entry
        ${after ? sql`WHERE (${key}, ${id}) ${raw(beyond)} (${after[0]}::${type}, ${after[1]}::uuid)` : empty}
        ORDER BY ${key} ${raw(direction)}, ${id} ${raw(direction)} LIMIT ${count}`,
    );
    return found.map(({ position, ...row }) => ({ row: row as Row, position }));
  });
}

async function readPage<Row>({ limit, cursor }: PageQuery, total: number, read: ReadRows<Row>): Promise<Page<Row>> {
  const after = cursor === undefined ? undefined : decodeCursor(cursor);
  const found = await read(after, limit + 1).catch((error: { code?: string }) => {
    const isBadValue = error.code?.startsWith('22');
    throw after && isBadValue ? badCursor() : error;
  });
  const last = found.length > limit ? found[limit - 1] : undefined;
  return {
    rows: found.slice(0, limit).map(({ row }) => row),
    total,
    nextCursor: last ? Buffer.from(JSON.stringify(last.position)).toString('base64url') : null,
  };
}

function decodeCursor(cursor: string): Position {
  try {
    return Position.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw badCursor();
  }
}

function directionOf(descending: boolean | undefined): ['ASC', '>'] | ['DESC', '<'] {
  return descending ? ['DESC', '<'] : ['ASC', '>'];
}
