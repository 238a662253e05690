import { readFile } from 'node:fs/promises';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Extractor } from '../extraction.js';
import { Outline } from '../outline.js';

export const extract: Extractor = async (path, { onProgress }) => {
  const pdf = await getDocument({ data: new Uint8Array(await readFile(path)), isEvalSupported: false }).promise;
  const outline = new Outline();
  for (let page = 1; page <= pdf.numPages; page += 1) {
    outline.page = page;
    const { items } = await (await pdf.getPage(page)).getTextContent();
    outline.addParagraph(items.map((item) => ('str' in item ? item.str + (item.hasEOL ? ' ' : '') : '')).join(''));
    onProgress(page / pdf.numPages);
  }
  await pdf.destroy();
  return { ...outline.toDocument(), pageCount: pdf.numPages };
};
