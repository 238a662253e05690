import sql, { join, raw } from 'sql-template-tag';
import type { Database } from '#src/platform/database/database';
import { StartupError } from '#src/platform/startup-error';
import { identifier, isOurs, readTables, type Table } from './catalogue.js';
import type { Rows, Sequences } from './format.js';

interface ForeignKey {
  table: string;
  name: string;
  definition: string;
}

/**
 * Fills the tables in any order, with their triggers off and their foreign keys lifted, which takes no superuser.
 * Putting the keys back checks every row. All of it belongs in one transaction.
 */
export class TableLoader {
  private constructor(
    private readonly database: Database,
    private readonly tables: Table[],
    private readonly foreignKeys: ForeignKey[],
  ) {}

  static async open(database: Database): Promise<TableLoader> {
    const foreignKeys = await database.query<ForeignKey>(sql`
      SELECT relname AS table, conname AS name, pg_get_constraintdef(pg_constraint.oid) AS definition
      FROM pg_constraint JOIN pg_class ON pg_class.oid = conrelid
      WHERE contype = 'f' AND ${isOurs('relnamespace', 'conrelid')}`);
    for (const { table, name } of foreignKeys) {
      await database.query(sql`ALTER TABLE ${identifier(table)} DROP CONSTRAINT ${identifier(name)}`);
    }
    const tables = await readTables(database);
    for (const { name } of tables) {
      await database.query(sql`ALTER TABLE ${identifier(name)} DISABLE TRIGGER USER`);
      // Rows that a migration put here are in the backup too.
      await database.query(sql`DELETE FROM ${identifier(name)}`);
    }
    return new TableLoader(database, tables, foreignKeys);
  }

  async insert({ table, columns, rows }: Rows): Promise<void> {
    const names = join(columns.map(identifier));
    const values = columns.map((column, index) => raw(`(cells ->> ${index})::${this.typeOf(table, column)}`));
    await this.database.query(sql`
      INSERT INTO ${identifier(table)} (${names}) OVERRIDING SYSTEM VALUE
      SELECT ${join(values)} FROM jsonb_array_elements(${JSON.stringify(rows)}::jsonb) AS cells`);
  }

  async setSequences(sequences: Sequences): Promise<void> {
    for (const { table, column, value } of sequences) {
      await this.database.query(sql`SELECT setval(pg_get_serial_sequence(quote_ident(${table}), ${column}), ${value})`);
    }
  }

  async finish(): Promise<void> {
    for (const { name } of this.tables) {
      await this.database.query(sql`ALTER TABLE ${identifier(name)} ENABLE TRIGGER USER`);
      await this.database.query(sql`ANALYZE ${identifier(name)}`);
    }
    for (const { table, name, definition } of this.foreignKeys) {
      await this.database.query(
        sql`ALTER TABLE ${identifier(table)} ADD CONSTRAINT ${identifier(name)} ${raw(definition)}`,
      );
    }
  }

  private typeOf(table: string, column: string): string {
    const found = this.tables.find(({ name }) => name === table)?.columns.find(({ name }) => name === column);
    if (!found) throw new StartupError(`The backup has ${table}.${column}, which its own migrations do not make.`);
    return found.type;
  }
}

/** Leaves the database as it was before the first migration, but for pgvector. */
export async function dropEverything(database: Database): Promise<void> {
  const drops = await database.query<{ statement: string }>(sql`
    SELECT format('DROP TABLE IF EXISTS %s CASCADE', oid::regclass) AS statement
    FROM pg_class WHERE relkind IN ('r', 'p') AND ${isOurs('relnamespace')}
    UNION ALL
    SELECT format('DROP ROUTINE IF EXISTS %s CASCADE', oid::regprocedure) FROM pg_proc WHERE ${isOurs('pronamespace')}`);
  for (const { statement } of drops) await database.query(raw(statement));
}
