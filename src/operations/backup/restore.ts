import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { gunzipSync } from 'node:zlib';
import sql from 'sql-template-tag';
import { announceNewSecret } from '#src/accounts/instance-secret';
import { findOrphanedFiles, isEarmarkFile } from '../file-audit.js';
import { hasTable, type Installation } from '../installation.js';
import { type Entry, readArchive } from './archive.js';
import { ENTRY, type Header, Rows, Sequences } from './format.js';
import { lockEverything, requireRestorable } from './restore-target.js';
import { dropEverything, TableLoader } from './table-loader.js';

/**
 * Builds the tables as the backup's release had them, fills them, and then migrates them to this release. That is one
 * transaction, so a restore that fails leaves the database as it was. `header` comes from `checkBackup`.
 */
export async function restore(
  installation: Installation,
  path: string,
  header: Header,
  { replace = false },
): Promise<{ items: number }> {
  const { database, storage } = installation;
  await requireRestorable(database, replace);

  const touched = replace ? await listOwnedFiles(installation) : [];
  const entries = readArchive(path);
  // The files come first and can take hours, for which no transaction may stand idle.
  let entry = (await entries.next()).value;
  for (; entry && !isTableData(entry); entry = (await entries.next()).value) {
    if (entry.name.startsWith(ENTRY.files)) touched.push(await putFile(installation, entry));
    else await buffer(entry.content);
  }
  await database.transaction(async () => {
    await database.query(sql`SELECT set_config('statement_timeout', '0', true)`);
    await lockEverything(database);
    // A running instance may have been given something while the files were copied.
    await requireRestorable(database, replace);
    await dropEverything(database);
    await database.migrate(header.migrations);
    const loader = await TableLoader.open(database);
    for (; entry; entry = (await entries.next()).value) await load(loader, entry);
    await loader.finish();
    await database.migrate();
    await announceNewSecret(database);
  });

  // Besides the replaced library's files, these are the ones that came or went while the backup was being made.
  for (const key of await findOrphanedFiles(database, touched)) await storage.remove(key);
  const [items] = await database.query<{ count: number }>(sql`SELECT count(*) FROM items`);
  return { items: items?.count ?? 0 };
}

/** Only what the present library owns: a bucket may be shared with the installation that the backup came from. */
async function listOwnedFiles({ database, storage }: Installation): Promise<string[]> {
  if (!(await hasTable(database, 'items'))) return [];
  const keys: string[] = [];
  for await (const { key } of storage.list()) if (isEarmarkFile(key)) keys.push(key);
  const unowned = new Set(await findOrphanedFiles(database, keys));
  return keys.filter((key) => !unowned.has(key));
}

function putFile({ storage, scratch }: Installation, { name, content }: Entry): Promise<string> {
  return scratch.use(async (folder) => {
    const [key, path] = [name.slice(ENTRY.files.length), join(folder, 'file')];
    await pipeline(content, createWriteStream(path));
    await storage.put(key, path);
    return key;
  });
}

function isTableData({ name }: Entry): boolean {
  return name.startsWith(ENTRY.tables) || name === ENTRY.sequences;
}

async function load(loader: TableLoader, { name, content }: Entry): Promise<void> {
  const bytes = await buffer(content);
  if (name === ENTRY.sequences) await loader.setSequences(Sequences.parse(JSON.parse(bytes.toString())));
  else await loader.insert(Rows.parse(JSON.parse(gunzipSync(bytes).toString())));
}
