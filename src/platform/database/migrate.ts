import { runMigrations } from 'bullmq';
import pg from 'pg';
import { type DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { StartupError } from '../startup-error.js';

const MIGRATION_LOCK = 0x4541524d;
const OLDEST_PGVECTOR = [0, 8];

/** Brings our tables and BullMQ's up to date. Instances that start together take turns. */
export async function migrate(source: DataSource, connection: pg.ClientConfig): Promise<void> {
  await source.transaction(async ({ queryRunner }) => {
    if (!queryRunner) throw new Error('A transaction has no query runner.');
    await queryRunner.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    await requirePgvector(queryRunner);
    const executor = new MigrationExecutor(source, queryRunner);
    await refuseNewerSchema(executor, source);
    await executor.executePendingMigrations();
  });

  const client = new pg.Client(connection);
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
