import 'reflect-metadata';
import sql from 'sql-template-tag';
import { EmbeddedPostgres } from '#libs/embedded-postgres/embedded-postgres';
import type { Settings } from '#src/platform/config/settings';
import type { Database } from '#src/platform/database/database';
import { connectDatabase } from '#src/platform/database/open-database';
import { openStorage } from '#src/platform/storage/open-storage';
import { Scratch } from '#src/platform/storage/scratch';
import type { Storage } from '#src/platform/storage/storage';

/** Where a library is kept. */
export interface Installation {
  settings: Settings;
  database: Database;
  storage: Storage;
  scratch: Scratch;
}

export function hasDatabase({ DATABASE_URL, EARMARK_DATA_DIR }: Settings): boolean {
  return DATABASE_URL !== undefined || EmbeddedPostgres.existsIn(EARMARK_DATA_DIR);
}

/** Opens the data alone, with no migration, so that a backup works even when a model, Redis or an upgrade does not. */
export async function withInstallation<Result>(
  settings: Settings,
  work: (installation: Installation) => Promise<Result>,
): Promise<Result> {
  const database = await connectDatabase(settings, 'join');
  const scratch = new Scratch(settings);
  try {
    await scratch.onModuleInit();
    return await work({ settings, database, scratch, storage: await openStorage(settings, scratch) });
  } finally {
    scratch.onApplicationShutdown();
    await database.close();
  }
}

export async function hasTable(database: Database, name: string): Promise<boolean> {
  return (await database.query(sql`SELECT WHERE to_regclass(${name}) IS NOT NULL`)).length > 0;
}
