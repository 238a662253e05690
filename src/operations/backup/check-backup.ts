import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { findMigrations } from '#src/platform/database/migrate';
import { StartupError } from '#src/platform/startup-error';
import { isEarmarkFile } from '../file-audit.js';
import { type Entry, readArchive } from './archive.js';
import { ENTRY, FORMAT, Header } from './format.js';

/** Reads the whole backup, and throws unless it is undamaged and this release can restore it. */
export async function checkBackup(path: string): Promise<Header> {
  let header: Header | undefined;
  try {
    for await (const entry of readArchive(path)) {
      if (header) await checkEntry(entry);
      else header = await readHeader(entry);
    }
  } catch (error) {
    if (error instanceof StartupError) throw error;
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (syscall) throw new StartupError(`Could not read ${path}: ${message}`);
    if (header) throw new StartupError(`${path} is damaged or cut short: ${message}`);
  }
  if (!header) throw new StartupError(`${path} is not an Earmark backup. If it is compressed, decompress it first.`);
  return header;
}

async function readHeader({ name, content }: Entry): Promise<Header> {
  if (name !== ENTRY.header) throw new Error(`It starts with ${name}.`);
  const header = Header.parse(await json(content));
  const known = (await findMigrations()).map((migration) => migration.name);
  if (header.format > FORMAT || header.migrations.some((migration) => !known.includes(migration)))
    throw new StartupError(`This backup was made by a newer Earmark (${header.version}). Upgrade to restore it.`);
  return header;
}

async function checkEntry({ name, content }: Entry): Promise<void> {
  // A key becomes a path, so one that Earmark would not have made must never be written.
  if (name.startsWith(ENTRY.files) && !isEarmarkFile(name.slice(ENTRY.files.length)))
    throw new Error(`${JSON.stringify(name)} is not the name of a stored file.`);
  await finished(Readable.from(content).resume());
}
