import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import type { Database } from '#src/platform/database/database';
import { connectDatabase } from '#src/platform/database/open-database';
import { VERSION } from '#src/platform/package';
import { StartupError } from '#src/platform/startup-error';
import type { Storage } from '#src/platform/storage/storage';
import { findMissingFiles, isEarmarkFile, type MissingFile } from '../file-audit.js';
import { hasTable, type Installation } from '../installation.js';
import { type AddEntry, entryOf, writeArchive } from './archive.js';
import { readMigrations } from './catalogue.js';
import { dumpTables } from './dump-tables.js';
import { ENTRY, FORMAT, type Header } from './format.js';

export interface BackupReport {
  items: number;
  files: number;
  /** These were not in the storage, so they are not in the backup. */
  missing: MissingFile[];
}

/** Should a backup be killed, the files that it was holding go after this long. */
const HOLD_LASTS = '6 hours';

/**
 * A file is stored before its row is committed, and removed after its row is. So every file of the snapshot is there
 * after it, as long as removals are held back. The long first pass over the files keeps the snapshot and the hold short.
 */
export async function backUp(installation: Installation, path: string): Promise<BackupReport> {
  const { database, storage } = installation;
  if (!(await hasTable(database, 'migrations'))) throw new StartupError('This database holds no library to back up.');
  const migrations = await readMigrations(database);
  const header: Header = { format: FORMAT, version: VERSION, createdAt: new Date().toISOString(), migrations };

  return writeArchive(path, async (add) => {
    await add(entryOf(ENTRY.header, JSON.stringify(header, null, 2)));
    const files = new FileCopier(storage, add);
    await files.copyNew();
    await files.copyNew();
    return holdingFiles(database, () =>
      inSnapshot(installation, files, async (snapshot) => {
        if (String(await readMigrations(snapshot)) !== String(migrations))
          throw new StartupError('Earmark was upgraded during the backup. Run it again.');
        await dumpTables(snapshot, add);
        const [items] = await snapshot.query<{ count: number }>(sql`SELECT count(*) FROM items`);
        const missing = await findMissingFiles(snapshot, files.copied);
        return { items: items?.count ?? 0, files: files.copied.size, missing };
      }),
    );
  });
}

async function holdingFiles<Result>(database: Database, work: () => Promise<Result>): Promise<Result> {
  const id = randomUUID();
  await database.query(sql`INSERT INTO file_holds VALUES (${id}, now() + ${HOLD_LASTS}::interval)`);
  try {
    return await work();
  } finally {
    await database.query(sql`DELETE FROM file_holds WHERE id = ${id} OR expires_at < now()`);
  }
}

async function inSnapshot<Result>(
  { settings, database, scratch }: Installation,
  files: FileCopier,
  read: (snapshot: Database) => Promise<Result>,
): Promise<Result> {
  const { embedded } = database;
  const isSharedWithServer = embedded && embedded.pid === undefined;
  if (!isSharedWithServer) {
    return database.transaction(async () => {
      await database.query(sql`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY`);
      // The first query fixes the snapshot.
      await database.query(sql`SELECT set_config('idle_in_transaction_session_timeout', '0', true)`);
      // An embedded database that this command started has no server to have stored anything since.
      if (!embedded) await files.copyNew();
      return read(database);
    });
  }
  // A transaction would stop the server for as long as it lasted, so a copy of the database is read instead.
  return scratch.use(async (folder) => {
    await embedded.copyTo(folder);
    await files.copyNew();
    const copy = await connectDatabase({ ...settings, EARMARK_DATA_DIR: folder }, 'refuse');
    return copy.transaction(() => read(copy)).finally(() => copy.close());
  });
}

class FileCopier {
  /** When each copied file had been stored. */
  readonly copied = new Map<string, number>();

  constructor(
    private readonly storage: Storage,
    private readonly add: AddEntry,
  ) {}

  async copyNew(): Promise<void> {
    for await (const { key, size, storedAt } of this.storage.list()) {
      if (!isEarmarkFile(key) || this.copied.get(key) === storedAt.getTime()) continue;
      const content = await this.storage.read(key).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'ENOENT') throw error;
      });
      if (!content) continue;
      await this.add({ name: ENTRY.files + key, size, content });
      this.copied.set(key, storedAt.getTime());
    }
  }
}
