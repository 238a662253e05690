import { stat } from 'node:fs/promises';
import { ItemFailure } from '../contracts/item-failure.js';
import { normaliseLabel, normaliseSegments } from '../text/normalise.js';
import { inMegabytes } from '../units/bytes.js';
import type { ExtractContext, Extraction } from './extraction.js';
import { FORMATS, type Format } from './format-table.js';
import { LIMITS } from './limits.js';
import { LongScan } from './ocr/long-scan.js';

export function refuseOversized(format: Format, bytes: number): void {
  if (bytes <= format.maxBytes) return;
  const sizes = `is ${inMegabytes(bytes)}, and the limit is ${inMegabytes(format.maxBytes)}`;
  throw new ItemFailure('too_large', `This ${format.name} file ${sizes}. Split it into smaller files.`);
}

/** A fault of the machine, such as a full disk, which says nothing about the file. */
function isSystemError(error: unknown): boolean {
  return error instanceof Error && 'syscall' in error;
}

function finish(extraction: Extraction, format: Format): Extraction {
  const characters = extraction.segments.reduce((sum, segment) => sum + segment.text.length, 0);
  if (characters > LIMITS.characters) {
    const limit = LIMITS.characters.toLocaleString('en');
    throw new ItemFailure('too_large', `This file holds more than ${limit} characters. Split it into smaller files.`);
  }
  const segments = normaliseSegments(extraction.segments);
  if (segments.length === 0) throw new ItemFailure('no_text', `This ${format.name} file holds no text.`);
  const chapters = extraction.chapters?.flatMap((chapter) => {
    const title = normaliseLabel(chapter.title);
    return title ? [{ ...chapter, title }] : [];
  });
  return { ...extraction, segments, title: normaliseLabel(extraction.title), chapters };
}

/** Reads a file in this process, into normalised segments. The server goes through `ExtractorPool` instead. */
export async function extractFile(path: string, formatKey: string, context: ExtractContext): Promise<Extraction> {
  const format = FORMATS[formatKey];
  if (!format) throw new ItemFailure('unsupported_format', `No text can be read from the format "${formatKey}".`);
  refuseOversized(format, (await stat(path)).size);
  const { extract } = await format.load();
  try {
    return finish(await extract(path, context), format);
  } catch (error) {
    if (error instanceof ItemFailure || error instanceof LongScan || isSystemError(error)) throw error;
    const [cause] = (normaliseLabel(error instanceof Error ? error.message : String(error)) ?? '').split(/\.(?: |$)/);
    const message = `This ${format.name} file is damaged or incomplete (${cause?.slice(0, 200)}). Save or download it again.`;
    throw new ItemFailure('corrupt_file', message, { cause: error });
  }
}
