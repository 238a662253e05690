import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { inMegabytes } from '../../units/bytes.js';
import type { ModelFile } from './catalogue.js';
import { FetchFailure } from './fetch-failure.js';
import type { Hub } from './hub.js';

export interface Download {
  file: ModelFile;
  /** The file gets this name only once it is whole and checked. */
  target: string;
  signal: AbortSignal;
  onBytes(soFar: number): void;
}

/** A download that breaks off is taken up again at once, unless it has come no further this many times running. */
const FRUITLESS_TRIES = 3;

export function partOf(target: string): string {
  return `${target}.part`;
}

export async function sizeOf(path: string): Promise<number> {
  return (await stat(path).catch(() => undefined))?.size ?? 0;
}

export async function downloadFile(hub: Hub, address: string, download: Download): Promise<void> {
  const { file, target } = download;
  const { host } = new URL(address);
  await mkdir(dirname(target), { recursive: true });
  let furthest = await sizeOf(partOf(target));
  for (let fruitless = 0; furthest < file.bytes;) {
    const reached = await receive(hub, address, download);
    fruitless = reached > furthest ? 0 : fruitless + 1;
    furthest = Math.max(furthest, reached);
    if (fruitless < FRUITLESS_TRIES) continue;
    const message = `The download of ${file.path} from ${host} broke off at ${inMegabytes(reached)} of ${inMegabytes(file.bytes)}. The next try goes on from there.`;
    throw new FetchFailure(message, true);
  }
  await accept(download, host);
}

/** Adds to the part for as long as the connection lasts, and gives its size. */
async function receive(hub: Hub, address: string, download: Download): Promise<number> {
  const { file, target, signal } = download;
  const from = await sizeOf(partOf(target));
  const response = await hub.get(address, from, signal);
  let size = response.status === 206 ? from : 0;
  await using part = await open(partOf(target), size > 0 ? 'a' : 'w');
  const chunks = (response.body as AsyncIterable<Uint8Array> | null)?.[Symbol.asyncIterator]();
  try {
    // More than the stated size is the wrong file, however much more there is.
    while (chunks && size <= file.bytes) {
      const chunk = await chunks.next().catch(() => undefined);
      if (!chunk || chunk.done) break;
      await part.writeFile(chunk.value);
      download.onBytes((size += chunk.value.length));
    }
  } finally {
    await chunks?.return?.().catch(() => {});
  }
  signal.throwIfAborted();
  // A complete reply that is too short, such as a proxy's page of error, is no download to go on with.
  const wasWhole = response.status === 200 && Number(response.headers.get('content-length') ?? NaN) === size;
  if (wasWhole && size < file.bytes) throw wrongFile(file, new URL(address).host);
  return size;
}

/** Checks the part against the catalogue, and gives it its name. */
export async function accept({ file, target, signal }: Download, origin: string): Promise<void> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(partOf(target), { signal, highWaterMark: 1 << 20 })) {
    hash.update(chunk as Buffer);
  }
  const isRight = file.sha256 ? hash.digest('hex') === file.sha256 : (await sizeOf(partOf(target))) === file.bytes;
  if (!isRight) throw wrongFile(file, origin);
  await rename(partOf(target), target);
}

function wrongFile({ path }: ModelFile, origin: string): FetchFailure {
  return new FetchFailure(
    `The ${path} that ${origin} sent is not its authors' file: it does not have the right SHA-256 hash. It was deleted. A mirror or a proxy may be changing it.`,
  );
}
