import sql, { empty, raw, type Sql } from 'sql-template-tag';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import type { Database } from './database.js';
import { encodeCursor, fromCursor, type SortOrder } from './paginate.js';

/** The rows of a query that already has the API's shape, with its times turned into the API's ISO strings. */
export async function queryForApi<Row extends object>(database: Database, query: Sql): Promise<Row[]> {
  const rows = await database.query<object>(query);
  return rows.map((row) => {
    const fields = Object.entries(row) as [string, unknown][];
    return Object.fromEntries(
      fields.map(([name, value]) => [name, value instanceof Date ? value.toISOString() : value]),
    ) as Row;
  });
}

/** `paginate` for such a query. The sort key is an expression over its columns, of which one is `id`. */
export async function paginateSql<Row extends { id: string }>(
  database: Database,
  query: Sql,
  order: SortOrder,
  { limit, cursor }: PageQuery,
): Promise<PageInfo & { rows: Row[] }> {
  const key = raw(order.key);
  const direction = raw(order.descending ? 'DESC' : 'ASC');
  const beyond = raw(order.descending ? '<' : '>');
  const [count] = await database.query<{ total: number }>(sql`SELECT count(*) AS total FROM (${query}) AS entry`);
  const found = await fromCursor(cursor, (after) =>
    queryForApi<Row & { sortKey?: string }>(
      database,
      sql`
        SELECT *, (${key})::text AS "sortKey" FROM (${query}) AS entry
        ${after ? sql`WHERE (${key}, id) ${beyond} (${after[0]}::${raw(order.type)}, ${after[1]}::uuid)` : empty}
        ORDER BY ${key} ${direction}, id ${direction} LIMIT ${limit + 1}`,
    ),
  );
  const last = found.length > limit ? found[limit - 1] : undefined;
  return {
    rows: found.slice(0, limit).map(({ sortKey: _, ...row }) => row as Row),
    total: count?.total ?? 0,
    nextCursor: last ? encodeCursor([last.sortKey ?? '', last.id]) : null,
  };
}
