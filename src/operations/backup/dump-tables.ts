import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import sql, { join, raw } from 'sql-template-tag';
import type { Database } from '#src/platform/database/database';
import { type AddEntry, entryOf } from './archive.js';
import { identifier, readTables, type Table } from './catalogue.js';
import { ENTRY, type Rows, type Sequences } from './format.js';

const ROWS_PER_FETCH = 500;
const CHARACTERS_PER_ENTRY = 4_000_000;

/** Call it in a transaction that sees one snapshot. */
export async function dumpTables(database: Database, add: AddEntry): Promise<void> {
  // A server's own defaults could round numbers, or write dates that another server reads differently.
  await database.query(sql`
    SELECT set_config('DateStyle', 'ISO', true), set_config('IntervalStyle', 'postgres', true),
      set_config('extra_float_digits', '3', true), set_config('statement_timeout', '0', true)`);
  const tables = await readTables(database);
  for (const table of tables) {
    const columns = table.columns.map(({ name }) => name);
    let part = 0;
    for await (const rows of readRows(database, table)) {
      const content = JSON.stringify({ table: table.name, columns, rows } satisfies Rows);
      await add(entryOf(`${ENTRY.tables}${table.name}/${++part}.json.gz`, await promisify(gzip)(content)));
    }
  }
  await add(entryOf(ENTRY.sequences, JSON.stringify(await readSequences(database, tables))));
}

async function* readRows(database: Database, table: Table): AsyncIterable<Rows['rows']> {
  const values = join(table.columns.map(({ name }) => sql`${identifier(name)}::text`));
  await database.query(
    sql`DECLARE backup NO SCROLL CURSOR FOR SELECT json_build_array(${values}) AS row FROM ${identifier(table.name)}`,
  );
  let rows: Rows['rows'] = [];
  let characters = 0;
  for (;;) {
    const fetched = await database.query<{ row: (string | null)[] }>(raw(`FETCH ${ROWS_PER_FETCH} FROM backup`));
    if (fetched.length === 0) break;
    for (const { row } of fetched) {
      rows.push(row);
      characters += row.reduce((sum, value) => sum + (value?.length ?? 0), row.length);
      if (characters < CHARACTERS_PER_ENTRY) continue;
      yield rows;
      [rows, characters] = [[], 0];
    }
  }
  await database.query(sql`CLOSE backup`);
  if (rows.length > 0) yield rows;
}

async function readSequences(database: Database, tables: Table[]): Promise<Sequences> {
  const sequences: Sequences = [];
  for (const { name: table, columns } of tables) {
    for (const { name: column } of columns.filter(({ hasSequence }) => hasSequence)) {
      const [last] = await database.query<{ value: string | null }>(
        sql`SELECT pg_sequence_last_value(pg_get_serial_sequence(quote_ident(${table}), ${column}))::text AS value`,
      );
      if (last?.value) sequences.push({ table, column, value: last.value });
    }
  }
  return sequences;
}
