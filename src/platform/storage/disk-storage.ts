import type { Stats } from 'node:fs';
import { access, constants, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import type { Readable } from 'node:stream';
import { type ByteRange, type ListedFile, Storage } from './storage.js';

export class DiskStorage extends Storage {
  constructor(private readonly root: string) {
    super();
  }

  async put(key: string, path: string): Promise<void> {
    const target = join(this.root, key);
    const [firstMade] = await Promise.all([mkdir(dirname(target), { recursive: true }), sync(path)]);
    await rename(path, target);
    // A name is durable only once the folder that holds it has been synced, and that goes for new folders too.
    const top = dirname(firstMade ?? target);
    for (let folder = dirname(target); folder.length >= top.length; folder = dirname(folder)) await sync(folder);
  }

  async size(key: string): Promise<number | undefined> {
    return (await statIfThere(join(this.root, key)))?.size;
  }

  async read(key: string, range?: ByteRange): Promise<Readable> {
    return (await open(join(this.root, key))).createReadStream(range);
  }

  withPath<Result>(key: string, work: (path: string) => Promise<Result>): Promise<Result> {
    return work(join(this.root, key));
  }

  remove(key: string): Promise<void> {
    return rm(join(this.root, key), { force: true });
  }

  async *list(folder = ''): AsyncIterable<ListedFile> {
    for (const name of await readdir(join(this.root, folder))) {
      const key = posix.join(folder, name);
      const found = await statIfThere(join(this.root, key));
      if (found?.isDirectory()) yield* this.list(key);
      else if (found) yield { key, size: found.size, storedAt: found.mtime };
    }
  }

  check(): Promise<void> {
    return access(this.root, constants.W_OK);
  }
}

async function statIfThere(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

async function sync(path: string): Promise<void> {
  const handle = await open(path);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}
