import type { PDFDocumentProxy } from 'pdfjs-dist';
import type { Extractor } from '../extraction.js';
import { OcrReader } from '../ocr/reader.js';
import { assemblePages, namePages, refuseTooManyPages } from '../pdf/assemble.js';
import type { PageLayout } from '../pdf/layout.js';
import { openPdf } from '../pdf/open-pdf.js';
import { needsOcr, readScan } from '../pdf/scans.js';
import { readBookmarks } from '../pdf/sections.js';
import { readTextLayer } from '../pdf/text-layer.js';
import { statedTitle } from '../stated-title.js';

interface PageResult extends PageLayout {
  isUnread?: boolean;
  damage?: unknown;
}

/** pdf.js keeps every font and page that it has parsed until it is told to let go. */
const PAGES_BETWEEN_CLEANUPS = 200;

async function readPage(pdf: PDFDocumentProxy, number: number, ocr: OcrReader): Promise<PageResult> {
  const result: PageResult = { number, height: 0, lines: [] };
  try {
    const page = await pdf.getPage(number);
    result.height = page.getViewport({ scale: 1 }).height;
    result.lines = await readTextLayer(page);
    if (await needsOcr(page, result.lines)) {
      result.lines = await readScan(page, result.lines, ocr);
      result.isUnread = result.lines.length === 0;
    }
    page.cleanup();
  } catch (error) {
    result.damage = error;
  }
  return result;
}

/** pdf.js gives up on UTF-16 that holds a lone surrogate, and hands over its bytes, byte-order mark first. */
function titleOf(info: { Title?: unknown } | undefined): string | undefined {
  return statedTitle(typeof info?.Title === 'string' && info.Title.startsWith('þÿ') ? undefined : info?.Title);
}

function warningsFor(pages: PageResult[]): string[] {
  const unread = pages.filter((page) => page.isUnread).map((page) => page.number);
  const damaged = pages.filter((page) => page.damage).map((page) => page.number);
  return [
    ...(unread.length > 0 ? [`No text could be read on ${namePages(unread)}, even by OCR.`] : []),
    ...(damaged.length > 0 ? [`The file is damaged on ${namePages(damaged)}, so text may be missing there.`] : []),
  ];
}

export const extract: Extractor = async (path, { language, onProgress }) => {
  const pdf = await openPdf(path);
  const pages: PageResult[] = [];
  const reportProgress = (): void => onProgress(pages.length / pdf.numPages);
  const ocr = new OcrReader(language, reportProgress);
  try {
    refuseTooManyPages(pdf.numPages);
    for (let number = 1; number <= pdf.numPages; number += 1) {
      pages.push(await readPage(pdf, number, ocr));
      reportProgress();
      if (number % PAGES_BETWEEN_CLEANUPS === 0) await pdf.cleanup();
    }
    const damage = pages.find((page) => page.damage)?.damage;
    if (damage && pages.every((page) => page.lines.length === 0)) throw damage;

    const metadata = await pdf.getMetadata().catch(() => undefined);
    return {
      ...assemblePages(pages, await readBookmarks(pdf)),
      title: titleOf(metadata?.info),
      warnings: [...warningsFor(pages), ...ocr.warnings],
    };
  } finally {
    await Promise.all([pdf.destroy(), ocr.close()]);
  }
};
