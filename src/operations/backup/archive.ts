import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import tar from 'tar-stream';
import { StartupError } from '#src/platform/startup-error';
import { ENTRY } from './format.js';

export interface Entry {
  name: string;
  size: number;
  content: AsyncIterable<Buffer>;
}

export function entryOf(name: string, content: Buffer | string): Entry {
  return { name, size: Buffer.byteLength(content), content: Readable.from([Buffer.from(content)]) };
}

export type AddEntry = (entry: Entry) => Promise<void>;

/** A file appears at `path` only once it is whole and on the disk. */
export async function writeArchive<Result>(path: string, fill: (add: AddEntry) => Promise<Result>): Promise<Result> {
  const draft = `${path}.partial`;
  const archive = tar.pack();
  const checksum = new Checksum();
  const file = createWriteStream(draft, { mode: 0o600, flush: true });
  const writing = pipeline(archive, file);
  writing.catch(() => {});
  const add: AddEntry = ({ name, size, content }) =>
    pipeline(checksum.over(name, content), archive.entry({ name, size, mode: 0o600 }));
  try {
    const result = await fill(add);
    await add(entryOf(ENTRY.checksum, checksum.soFar()));
    archive.finalize();
    await writing;
    await rename(draft, path);
    return result;
  } catch (error) {
    // When the disk fails, the entry's own error says only that its stream was closed.
    const cause = file.errored ?? error;
    archive.destroy();
    await writing.catch(() => {});
    await rm(draft, { force: true });
    throw cause;
  }
}

/** Each entry has to be read to its end. Damage shows only at the last entry, so read once before acting. */
export async function* readArchive(path: string): AsyncGenerator<Entry, void> {
  const archive = tar.extract();
  const checksum = new Checksum();
  const file = createReadStream(path, { highWaterMark: 1024 * 1024 });
  file.on('error', (error) => archive.destroy(error)).pipe(archive);
  try {
    for await (const entry of archive) {
      const { name, size } = entry.header;
      if (name !== ENTRY.checksum) yield { name, size, content: checksum.over(name, entry as AsyncIterable<Buffer>) };
      else if ((await text(entry)) === checksum.soFar()) return;
      else throw new StartupError(`${path} is damaged: its content does not match its checksum.`);
    }
    throw new StartupError(`${path} is not a whole Earmark backup: it ends too soon.`);
  } finally {
    file.destroy();
  }
}

class Checksum {
  private readonly hash = createHash('sha256');

  async *over(name: string, content: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    this.hash.update(`${name}\0`);
    for await (const chunk of content) {
      this.hash.update(chunk);
      yield chunk;
    }
  }

  soFar(): string {
    return this.hash.copy().digest('hex');
  }
}
