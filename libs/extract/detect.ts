import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { fileTypeFromFile, type FileTypeResult } from 'file-type';
import yauzl from 'yauzl';
import { ItemFailure } from '../contracts/item-failure.js';
import { detectTextFormat, previewText } from './detect-text.js';
import { refuseOversized } from './extract-file.js';
import { FORMATS } from './format-table.js';
import { LIMITS } from './limits.js';

export interface DetectedFormat {
  /** A key of the format table, or for a recording its usual extension. */
  format: string;
  /** Judged from the file's opening. For typed transcripts, the extraction has the last word. */
  kind: 'episode' | 'document';
  isRecording: boolean;
  mediaType: string;
}

const HEAD_BYTES = 32_768;
/** Viewers accept a PDF with other bytes before its header, as some servers and scanners write them. */
const PDF_HEADER = /^(?:\s*%PDF-|[^]{1,1024}%PDF-\d\.\d[^]{0,200}\d+ 0 obj)/;
const RECORDING_TYPES = /^(?:audio\/(?!midi)|video\/|application\/(?:ogg|vnd\.ms-asf))/;

const ENCRYPTED_OFFICE_FILE = Buffer.from('EncryptedPackage', 'utf16le');
/** The part that each format must have. It also finds templates, files with macros, and books zipped by hand. */
const MAIN_PARTS = new Map([
  ['word/document.xml', 'docx'],
  ['ppt/presentation.xml', 'pptx'],
  ['META-INF/container.xml', 'epub'],
]);

const ADVICE: [RegExp, string][] = [
  [/^zip$/, 'This is a ZIP archive. Add it as a batch, and each file in it becomes an item.'],
  [/^(?:rar|7z|tar|gz|tar\.gz|bz2|xz|zst)$/, 'This is a TYPE archive. Unpack it, or pack its files as a ZIP.'],
  [/^(?:xls[xm]|ods|numbers)$/, 'This is a spreadsheet (TYPE). Save it as CSV or PDF.'],
  [/^cfb$/, 'This is an old Office file (DOC, PPT or XLS). Save it as DOCX, PPTX, CSV or PDF.'],
  [/^(?:odp|key)$/, 'This is a presentation in TYPE format. Save it as PPTX or PDF.'],
  [/^(?:heic|avif|jxl|psd)$/, 'This is a picture in TYPE format. Save it as PNG or JPEG.'],
  [/^(?:exe|elf|macho|class|jar|apk|wasm)$/, 'This is a program, which holds no text to read.'],
  [/^mobi$/, 'This is a Kindle book. Convert it to EPUB.'],
];

async function readHead(path: string): Promise<{ head: Buffer; size: number }> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(Math.min(size, HEAD_BYTES)) });
    return { head: buffer.subarray(0, bytesRead), size };
  } finally {
    await file.close();
  }
}

function binaryType(path: string): Promise<FileTypeResult | undefined> {
  // A file that ends inside its own header makes the library throw.
  return fileTypeFromFile(path).catch(() => undefined);
}

function isZip(head: Buffer): boolean {
  return ['504b0304', '504b0506'].includes(head.toString('hex', 0, 4));
}

async function zipType(path: string, apparentType = 'zip'): Promise<string> {
  if (FORMATS[apparentType]) return apparentType;
  try {
    const zip = await yauzl.openPromise(path, { decodeStrings: false });
    for await (const entry of zip.eachEntry()) {
      const type = MAIN_PARTS.get(entry.fileNameRaw.toString());
      if (type || zip.entriesRead > LIMITS.packageEntries) return type ?? apparentType;
    }
    return apparentType;
  } catch (cause) {
    const message = 'This document or archive is damaged or incomplete. Save or download it again.';
    throw new ItemFailure('corrupt_file', message, { cause });
  }
}

function unsupported(type: string | undefined): ItemFailure {
  const opening = type ? 'This is a file of type TYPE, which cannot be read.' : 'This file is of no known format.';
  const advice =
    ADVICE.find(([types]) => types.test(type ?? ''))?.[1] ??
    `${opening} Add audio, video, PDF, DOCX, PPTX, ODT, EPUB, HTML, CSV, text, captions or a picture of text.`;
  return new ItemFailure('unsupported_format', advice.replace('TYPE', type?.toUpperCase() ?? ''));
}

function readable(key: string | undefined, size: number, kind: DetectedFormat['kind'] = 'document'): DetectedFormat {
  const format = FORMATS[key ?? ''];
  if (!key || !format) throw unsupported(key);
  refuseOversized(format, size);
  return { format: key, kind, isRecording: false, mediaType: format.mediaType };
}

/** Tells a file's format from its bytes. The name only chooses between formats that are all plain text. */
export async function detectFormat(path: string, fileName = ''): Promise<DetectedFormat> {
  const { head, size } = await readHead(path);
  if (size === 0) throw new ItemFailure('no_text', 'This file is empty (0 bytes). Save or download it again.');
  if (PDF_HEADER.test(head.toString('latin1', 0, 1300))) return readable('pdf', size);

  // Text goes first: a note that opens with "BMW" or "MZ" has the signature of a bitmap or a program.
  const text = previewText(head);
  if (text !== undefined) {
    const { format, kind } = detectTextFormat(text, extname(fileName).slice(1).toLowerCase());
    return readable(format, size, kind);
  }

  const type = await binaryType(path);
  if (type && RECORDING_TYPES.test(type.mime)) {
    return { format: type.ext, kind: 'episode', isRecording: true, mediaType: type.mime };
  }
  if (type?.ext === 'cfb' && head.includes(ENCRYPTED_OFFICE_FILE)) {
    throw new ItemFailure('password_protected', 'This Office file needs a password. Save a copy without one.');
  }
  return readable(isZip(head) ? await zipType(path, type?.ext) : type?.ext, size);
}

/** Whether the file is a ZIP of other files. Office files and books are ZIPs too, but each is one document. */
export async function isArchive(path: string): Promise<boolean> {
  if (!isZip((await readHead(path)).head)) return false;
  return (await zipType(path, (await binaryType(path))?.ext)) === 'zip';
}
