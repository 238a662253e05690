import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { Upload } from '#libs/batch/sent-files';
import { CommandFailure, EXIT } from './failure.js';

/** The files given, and those inside the folders given, each named by its path from where it was given. */
export async function gatherFiles(paths: readonly string[]): Promise<Upload[]> {
  const gathered: Upload[][] = [];
  for (const given of paths) {
    const path = resolve(given);
    const found = await stat(path).catch(() => undefined);
    if (!found) throw new CommandFailure(`There is no file or folder "${given}".`, EXIT.usage);
    const inside = found.isDirectory() ? await filesIn(path) : undefined;
    gathered.push(
      inside?.map((file) => ({ path: file, name: relative(dirname(path), file) })) ?? [{ path, name: basename(path) }],
    );
  }
  return gathered.flat();
}

/** Hidden entries are passed over, and so are links to folders, which can lead round in a circle. */
async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: NodeJS.ErrnoException) => {
    throw new CommandFailure(`The folder "${folder}" cannot be read (${error.code}).`);
  });
  const files: string[][] = [];
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.')) continue;
    if (entry.isDirectory()) files.push(await filesIn(path));
    else if ((await stat(path).catch(() => undefined))?.isFile()) files.push([path]);
  }
  return files.flat();
}
