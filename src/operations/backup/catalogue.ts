import pg from 'pg';
import sql, { raw, type Sql } from 'sql-template-tag';
import type { Database } from '#src/platform/database/database';

export interface Table {
  name: string;
  columns: { name: string; type: string; hasSequence: boolean }[];
}

/** These describe the database or the Meilisearch beside it, and would be untrue of another. */
const NOT_BACKED_UP = ['migrations', 'meilisearch_index', 'meilisearch_backlog'];

export function identifier(name: string): Sql {
  return raw(pg.escapeIdentifier(name));
}

/** For `pg_class` or `pg_proc` or `pg_type`: what the migrations made, as opposed to pgvector. */
export function isOurs(namespaceColumn: string, idColumn = 'oid'): Sql {
  return sql`${raw(namespaceColumn)} = current_schema()::regnamespace
    AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = ${raw(idColumn)} AND deptype = 'e')`;
}

/** Read from the database, so a new table is backed up unasked. Unlogged tables hold only what a crash may lose. */
export function readTables(database: Database): Promise<Table[]> {
  return database.query<Table>(sql`
    SELECT relname AS name, json_agg(json_build_object(
      'name', attname,
      'type', format_type(atttypid, atttypmod),
      'hasSequence', pg_get_serial_sequence(quote_ident(relname), attname) IS NOT NULL
    ) ORDER BY attnum) AS columns
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE ${isOurs('relnamespace')} AND relkind = 'r' AND relpersistence = 'p' AND relname <> ALL(${NOT_BACKED_UP})
      AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY relname ORDER BY relname`);
}

export async function readMigrations(database: Database): Promise<string[]> {
  const rows = await database.query<{ name: string }>(sql`SELECT name FROM migrations ORDER BY timestamp`);
  return rows.map(({ name }) => name);
}
