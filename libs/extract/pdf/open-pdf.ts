import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { getDocument, VerbosityLevel, type PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { ItemFailure } from '../../contracts/item-failure.js';
import { LIMITS } from '../limits.js';

const ASSETS = dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));

export async function openPdf(path: string): Promise<PDFDocumentProxy> {
  const bytes = await readFile(path);
  const loading = getDocument({
    data: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength),
    // Without these, Chinese and Japanese text comes out empty, and JPEG 2000 scans come out blank.
    cMapUrl: `${ASSETS}/cmaps/`,
    wasmUrl: `${ASSETS}/wasm/`,
    standardFontDataUrl: `${ASSETS}/standard_fonts/`,
    isEvalSupported: false,
    maxImageSize: LIMITS.imagePixels,
    verbosity: VerbosityLevel.ERRORS,
  });
  try {
    return await loading.promise;
  } catch (error) {
    await loading.destroy();
    if (!(error instanceof Error) || error.name !== 'PasswordException') throw error;
    throw new ItemFailure('password_protected', 'This PDF needs a password. Save a copy without one, and add that.');
  }
}
