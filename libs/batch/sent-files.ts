import { createReadStream } from 'node:fs';
import { posix } from 'node:path';
import type { RowError } from '../contracts/batches.js';
import { ItemFailure } from '../contracts/item-failure.js';
import { isArchive } from '../extract/detect.js';
import { inMegabytes } from '../units/bytes.js';
import { listArchive, unpack, type Packing } from './archive.js';

export interface Upload {
  path: string;
  name: string;
}

/** What is needed to find a file's bytes again: the upload, by its place in the request, and its place in that. */
export interface FileSource {
  name: string;
  upload: number;
  packing?: Packing;
}

/** A file of a batch, whether it came by itself or in an archive. */
export interface SentFile extends FileSource {
  uploadPath: string;
  error?: RowError;
}

/** What file managers and editors leave in folders. */
const CLUTTER = /(?:^|\/)(?:__MACOSX\/|\.(?!\.?\/)|~\$|(?:Thumbs\.db|desktop\.ini|Icon\s?)$)/i;

export function isClutter(name: string): boolean {
  return CLUTTER.test(name);
}

/** How names are compared: as Windows and macOS do, without regard to case. */
export function nameKey(name: string): string {
  return posix.normalize(name.replaceAll('\\', '/')).normalize().toLowerCase();
}

function toRowError({ code, message }: ItemFailure): RowError {
  return { code, message };
}

async function filesIn(archive: SentFile, maxFileBytes: number): Promise<SentFile[]> {
  const message = `This file unpacks to more than the limit of ${inMegabytes(maxFileBytes)}.`;
  const files = (await listArchive(archive.uploadPath)).map(({ name, packing, failure }) => {
    const obstacle = (packing?.bytes ?? 0) > maxFileBytes ? new ItemFailure('too_large', message) : failure;
    return { ...archive, name, packing, error: obstacle && toRowError(obstacle) };
  });
  return files.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}

/** The uploads, with each archive replaced by its files. One that cannot be opened stays, with its cause. */
export async function listSentFiles(uploads: Upload[], maxFileBytes: number): Promise<SentFile[]> {
  const files: SentFile[][] = [];
  for (const [upload, { path, name }] of uploads.entries()) {
    const file = { name: name.replaceAll('\\', '/'), upload, uploadPath: path };
    try {
      files.push((await isArchive(path)) ? await filesIn(file, maxFileBytes) : [file]);
    } catch (error) {
      if (!(error instanceof ItemFailure)) throw error;
      files.push([{ ...file, error: toRowError(error) }]);
    }
  }
  return files.flat().filter(({ name }) => !isClutter(name));
}

/** The file's bytes, or at least the first `wanted` of them. */
export async function readOpening({ uploadPath, packing }: SentFile, wanted: number): Promise<Buffer> {
  const source = packing
    ? unpack(packing, (range) => createReadStream(uploadPath, range))
    : createReadStream(uploadPath);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of source as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= wanted) break;
  }
  return Buffer.concat(chunks);
}
