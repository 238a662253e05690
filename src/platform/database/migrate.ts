import { runMigrations } from 'bullmq';
import pg from 'pg';
import { type DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { StartupError } from '../startup-error.js';
import { findClasses } from './find-classes.js';

const MIGRATION_LOCK = 0x4541524d;
const OLDEST_PGVECTOR = [0, 8];

/** Call it in a transaction. Instances that start together take turns. */
export async function migrateTables(source: DataSource, runner: QueryRunner, only?: readonly string[]): Promise<void> {
  await runner.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
  await requirePgvector(runner);
  const executor = new MigrationExecutor(source, runner);
  await refuseNewerSchema(executor, source);
  for (const migration of await executor.getPendingMigrations()) {
    if (only?.includes(migration.name) ?? true) await executor.executeMigration(migration);
  }
}

export async function pendingMigrations(source: DataSource): Promise<string[]> {
  const executor = new MigrationExecutor(source);
  await refuseNewerSchema(executor, source);
  return (await executor.getPendingMigrations()).map(({ name }) => name);
}

export function findMigrations(): ReturnType<typeof findClasses> {
  return findClasses(new URL('../../../migrations/', import.meta.url), '.js');
}

/** BullMQ takes a lock of its own. */
export async function migrateQueues(connection: pg.ClientConfig): Promise<void> {
  const client = new pg.Client(connection).on('error', () => {});
  await client.connect();
  try {
    await runMigrations(client);
  } finally {
    await client.end();
  }
}

async function requirePgvector(runner: QueryRunner): Promise<void> {
  await runner.query('CREATE EXTENSION IF NOT EXISTS vector').catch((error: Error) => {
    throw new StartupError(
      `The database needs the pgvector extension: ${error.message}. Install it on the server, and run CREATE EXTENSION vector as a superuser.`,
    );
  });
  const outdated = (await runner.query(
    `SELECT extversion FROM pg_extension WHERE extname = 'vector' AND string_to_array(extversion, '.')::int[] < $1`,
    [OLDEST_PGVECTOR],
  )) as { extversion: string }[];
  if (outdated[0]) {
    throw new StartupError(
      `The database has pgvector ${outdated[0].extversion}; Earmark needs ${OLDEST_PGVECTOR.join('.')} or later.`,
    );
  }
}

async function refuseNewerSchema(executor: MigrationExecutor, source: DataSource): Promise<void> {
  const known = new Set(source.migrations.map((migration) => migration.constructor.name));
  const unknown = (await executor.getExecutedMigrations()).find(({ name }) => !known.has(name));
  if (unknown)
    throw new StartupError(`A newer Earmark has changed this database (${unknown.name}). Upgrade to open it.`);
}
