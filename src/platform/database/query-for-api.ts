import type { Sql } from 'sql-template-tag';
import type { Database } from './database.js';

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
