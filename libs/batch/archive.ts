import { isUtf8 } from 'node:buffer';
import { pipeline, type Readable } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import iconv from 'iconv-lite';
import yauzl, { type Entry } from 'yauzl';
import { ItemFailure } from '../contracts/item-failure.js';
import { cleanText } from '../text/clean.js';
import { guessCodePage } from '../text/code-page.js';
import { GIGABYTE, inMegabytes } from '../units/bytes.js';

export const ARCHIVE_LIMITS = {
  /** An archive made on a Mac holds a hidden twin of each file, and folders count too. */
  entries: 30_000,
  unpackedBytes: 50 * GIGABYTE,
  /** Text shrinks to about a quarter, and recordings hardly at all. Up to `alwaysAllowedBytes`, any ratio will do. */
  expansion: 50,
  alwaysAllowedBytes: GIGABYTE,
} as const;

/** Where a file lies in its archive. With this it can be unpacked from a range of bytes, without the directory. */
export interface Packing {
  start: number;
  packedBytes: number;
  bytes: number;
  isDeflated: boolean;
  checksum: number;
}

export interface ArchivedFile {
  /** With its folders. It is only ever a label, so `../` in it does no harm. */
  name: string;
  packing?: Packing;
  /** Why it cannot be unpacked. */
  failure?: ItemFailure;
}

const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
const METHOD = { stored: 0, deflated: 8 };
const SYMBOLIC_LINK = 0xa;
/** Windows writes names in the DOS code page of its language, and does not say which. */
const NAME_ENCODINGS = ['cp850', 'cp866', 'shift_jis', 'gb18030', 'big5', 'euc-kr'];

function hasUnicodeName(entry: Entry): boolean {
  return (
    Boolean(entry.generalPurposeBitFlag & UTF8_FLAG) || entry.extraFields.some(({ id }) => id === UNICODE_PATH_FIELD)
  );
}

function decodeNames(entries: Entry[]): string[] {
  const unmarked = entries.filter((entry) => !hasUnicodeName(entry));
  const together = Buffer.concat(unmarked.flatMap((entry) => [entry.fileNameRaw, Buffer.from('\n')]));
  const encoding = isUtf8(together) ? 'utf-8' : (guessCodePage(together, NAME_ENCODINGS)[0] ?? 'cp437');
  return entries.map((entry) => {
    const name = hasUnicodeName(entry)
      ? yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false)
      : iconv.decode(entry.fileNameRaw, encoding);
    return cleanText(name).replaceAll('\\', '/');
  });
}

function tooLarge(what: string): ItemFailure {
  return new ItemFailure('too_large', `This archive ${what}. Split it into smaller ones.`);
}

function refuseExpansion(entries: Entry[], archiveBytes: number): void {
  const { unpackedBytes, expansion, alwaysAllowedBytes } = ARCHIVE_LIMITS;
  const limit = Math.min(unpackedBytes, Math.max(alwaysAllowedBytes, archiveBytes * expansion));
  const total = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  if (total > limit)
    throw tooLarge(`unpacks to ${inMegabytes(total)}, and the limit for its size is ${inMegabytes(limit)}`);
}

function obstacleOf(entry: Entry): ItemFailure | undefined {
  if (entry.isEncrypted()) {
    return new ItemFailure('password_protected', 'The archive has a password. Pack the files again without one.');
  }
  if (entry.externalFileAttributes >>> 28 === SYMBOLIC_LINK) {
    return new ItemFailure('unsupported_format', 'This is a link to another file. Pack the file itself.');
  }
  if (Object.values(METHOD).includes(entry.compressionMethod)) return undefined;
  const message = `This file was packed with ZIP method ${entry.compressionMethod}. Pack it again with Deflate.`;
  return new ItemFailure('unsupported_format', message);
}

function damaged(cause: unknown): ItemFailure {
  return new ItemFailure('corrupt_file', 'The archive is damaged or incomplete. Pack or download it again.', { cause });
}

async function locate(zip: yauzl.ZipFile, entry: Entry, name: string): Promise<ArchivedFile> {
  const failure = obstacleOf(entry);
  if (failure) return { name, failure };
  try {
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const isDeflated = entry.compressionMethod === METHOD.deflated;
    const sizes = { packedBytes: entry.compressedSize, bytes: entry.uncompressedSize };
    return { name, packing: { start, ...sizes, isDeflated, checksum: entry.crc32 } };
  } catch (error) {
    return { name, failure: damaged(error) };
  }
}

/** Reads a ZIP's directory, and unpacks nothing. */
export async function listArchive(path: string): Promise<ArchivedFile[]> {
  let zip: yauzl.ZipFile | undefined;
  try {
    zip = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
    if (zip.entryCount > ARCHIVE_LIMITS.entries)
      throw tooLarge(`has over ${ARCHIVE_LIMITS.entries.toLocaleString('en')} entries`);
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    refuseExpansion(entries, zip.fileSize);

    const names = decodeNames(entries);
    const files: ArchivedFile[] = [];
    for (const [index, entry] of entries.entries()) {
      const name = names[index] ?? '';
      if (!name.endsWith('/')) files.push(await locate(zip, entry, name));
    }
    return files;
  } catch (error) {
    throw error instanceof ItemFailure ? error : damaged(error);
  } finally {
    zip?.close();
  }
}

/** Gives a packed file's bytes. It stops at the size that the directory stated, so that an entry cannot lie. */
export async function* unpack(
  packing: Packing,
  readRange: (range: { start: number; end: number }) => Readable | Promise<Readable>,
): AsyncGenerator<Buffer> {
  if (packing.bytes === 0 || packing.packedBytes === 0) return;
  const packed = await readRange({ start: packing.start, end: packing.start + packing.packedBytes - 1 });
  // An error of either stream surfaces in the loop below.
  const unpacked = packing.isDeflated ? pipeline(packed, createInflateRaw(), () => {}) : packed;
  let [bytes, checksum] = [0, 0];
  try {
    for await (const chunk of unpacked as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      if (bytes > packing.bytes) break;
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? damaged(error) : error;
  }
  if (bytes !== packing.bytes || checksum !== packing.checksum) throw damaged('The checksum or the size differs.');
}
