import { setTimeout as sleep } from 'node:timers/promises';
import sql, { join } from 'sql-template-tag';
import type { Database } from '#src/platform/database/database';
import { findMigrations } from '#src/platform/database/migrate';
import { APPLICATION_NAME } from '#src/platform/database/open-database';
import { StartupError } from '#src/platform/startup-error';
import { hasTable } from '../installation.js';
import { identifier, isOurs, readMigrations, readTables } from './catalogue.js';

const LOCK_NOT_AVAILABLE = '55P03';
const LOCK_ATTEMPTS = 200;
const LOCK_RETRY_MS = 50;

/** Refuses a database in which a restore would lose something, or would mislead the processes that use it. */
export async function requireRestorable(database: Database, replace: boolean): Promise<void> {
  if (!(await hasTable(database, 'discarded_files'))) {
    if ((await readTables(database)).length === 0) return;
    throw new StartupError("This database holds tables that are not Earmark's. Restore into one of its own.");
  }
  if (await isInUse(database)) await requireFresh(database);
  if (replace) return;
  if (await hasRows(database, 'collections'))
    throw new StartupError('There is a library here already. Add --replace to delete it and restore the backup.');
  if (await hasRows(database, 'users'))
    throw new StartupError("There are accounts here already. Add --replace to delete them and restore the backup's.");
}

/** Keeps every other process out until the transaction ends. It never waits while it holds a lock, so cannot deadlock. */
export async function lockEverything(database: Database): Promise<void> {
  const tables = await database.query<{ name: string }>(
    sql`SELECT relname AS name FROM pg_class WHERE relkind = 'r' AND ${isOurs('relnamespace')}`,
  );
  if (tables.length === 0) return;
  await database.query(sql`SAVEPOINT unlocked`);
  for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
    try {
      await database.query(sql`LOCK TABLE ${join(tables.map(({ name }) => identifier(name)))} NOWAIT`);
      return;
    } catch (error) {
      if ((error as { code?: string }).code !== LOCK_NOT_AVAILABLE) throw error;
      await database.query(sql`ROLLBACK TO unlocked`);
      await sleep(LOCK_RETRY_MS);
    }
  }
  throw new StartupError('Something keeps this database busy. Stop it, and restore again.');
}

async function isInUse(database: Database): Promise<boolean> {
  if (database.embedded) return database.embedded.pid === undefined;
  // Within a transaction, the server would otherwise repeat what it said first.
  await database.query(sql`SELECT pg_stat_clear_snapshot()`);
  const listeners = await database.query(sql`
    SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = ${APPLICATION_NAME} AND query LIKE 'LISTEN %'`);
  return listeners.length > 0;
}

/** Running processes keep parts of the index in memory, under numbers that the backup's index uses too. */
async function requireFresh(database: Database): Promise<void> {
  const advice = 'Stop its servers and workers';
  if ((await readMigrations(database)).length !== (await findMigrations()).length)
    throw new StartupError(`Another release of Earmark is using this database. ${advice} first.`);
  const indexed = await database.query(
    sql`SELECT WHERE pg_sequence_last_value(pg_get_serial_sequence('index_entries', 'id')) IS NOT NULL`,
  );
  if (indexed.length > 0 || (await hasRows(database, 'items')))
    throw new StartupError(
      `Earmark is already using this library, and items have been added to it. ${advice}, and then add --replace to delete it and restore the backup.`,
    );
}

async function hasRows(database: Database, table: string): Promise<boolean> {
  return (await database.query(sql`SELECT FROM ${identifier(table)} LIMIT 1`)).length > 0;
}
