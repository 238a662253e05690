import { mkdir } from 'node:fs/promises';
import type { ClientConfig } from 'pg';
import { DataSource } from 'typeorm';
import { DatabaseInUseError, type EmbeddedOptions, EmbeddedPostgres } from '#libs/embedded-postgres/embedded-postgres';
import type { Settings } from '../config/settings.js';
import { log } from '../logging/log.js';
import { StartupError } from '../startup-error.js';
import { Database } from './database.js';
import { findClasses } from './find-classes.js';
import { findMigrations, migrateQueues } from './migrate.js';
import { SnakeCaseColumns } from './snake-case-columns.js';

export const APPLICATION_NAME = 'earmark';
const CONNECT_TIMEOUT_MS = 30_000;

/** Connects to the database and brings it up to date. */
export async function openDatabase(settings: Settings, ifRunning: EmbeddedOptions['ifRunning']): Promise<Database> {
  const database = await connectDatabase(settings, ifRunning);
  try {
    await database.migrate();
    await migrateQueues(database.connection);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** Connects to `DATABASE_URL` or starts the embedded database, and changes nothing in it. */
export async function connectDatabase(settings: Settings, ifRunning: EmbeddedOptions['ifRunning']): Promise<Database> {
  const [embedded, entities, migrations] = await Promise.all([
    settings.DATABASE_URL ? undefined : startEmbedded(settings.EARMARK_DATA_DIR, ifRunning),
    findClasses(new URL('../../', import.meta.url), '.entity.js'),
    findMigrations(),
  ]);
  const connection: ClientConfig = embedded?.connection ?? {
    connectionString: settings.DATABASE_URL,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    application_name: APPLICATION_NAME,
  };
  const source = new DataSource({
    type: 'postgres',
    extra: connection,
    poolSize: settings.EARMARK_DATABASE_POOL,
    entities,
    migrations,
    namingStrategy: new SnakeCaseColumns(),
    installExtensions: false,
    parseInt8: true,
    poolErrorHandler: (error: unknown) => log.debug({ err: error }, 'An idle database connection was lost'),
  });
  const database = new Database(source, connection, embedded);
  try {
    await source.initialize().catch((error: NodeJS.ErrnoException) => {
      if (embedded) throw error;
      throw new StartupError(`Could not connect to the database in DATABASE_URL: ${error.message || error.code}.`);
    });
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

async function startEmbedded(folder: string, ifRunning: EmbeddedOptions['ifRunning']): Promise<EmbeddedPostgres> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    return await EmbeddedPostgres.open(folder, {
      ifRunning,
      onTrouble: (error) => log.error({ err: error }, 'Trouble with the embedded database'),
    });
  } catch (error) {
    const advice = error instanceof DatabaseInUseError ? 'Stop it, or set' : 'To use another folder, set';
    throw new StartupError(`${(error as Error).message}\n${advice} EARMARK_DATA_DIR.`, { cause: error });
  }
}
