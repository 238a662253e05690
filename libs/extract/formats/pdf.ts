import type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist';
import type { ExtractContext, Extractor } from '../extraction.js';
import { refuseLongScan } from '../ocr/long-scan.js';
import { OcrReader } from '../ocr/reader.js';
import { assemblePages, namePages, refuseTooManyPages } from '../pdf/assemble.js';
import type { PageLayout } from '../pdf/layout.js';
import { openPdf } from '../pdf/open-pdf.js';
import { needsOcr, readScan } from '../pdf/scans.js';
import { readBookmarks } from '../pdf/sections.js';
import { readTextLayer } from '../pdf/text-layer.js';
import { statedTitle } from '../stated-title.js';

interface PageResult extends PageLayout {
  isScan?: boolean;
  damage?: unknown;
}

/** pdf.js keeps every font and page that it has parsed until it is told to let go. */
const PAGES_BETWEEN_CLEANUPS = 200;
/** For the progress bar: a page of OCR counts as the text layers of this many. */
const OCR_COST = 100;

/** Damage is noted on the page, and spoils no other. */
async function onPage(
  pdf: PDFDocumentProxy,
  result: PageResult,
  read: (page: PDFPageProxy) => Promise<void>,
): Promise<void> {
  try {
    const page = await pdf.getPage(result.number);
    await read(page);
    page.cleanup();
  } catch (error) {
    result.damage = error;
  }
  if (result.number % PAGES_BETWEEN_CLEANUPS === 0) await pdf.cleanup();
}

/** Text layers come first, so that the number of scanned pages is known before any time is spent on them. */
async function readTextLayers(
  pdf: PDFDocumentProxy,
  { maxOcrPages, onProgress }: ExtractContext,
): Promise<PageResult[]> {
  const pages: PageResult[] = [];
  let scans = 0;
  for (let number = 1; number <= pdf.numPages; number += 1) {
    const result: PageResult = { number, height: 0, lines: [] };
    await onPage(pdf, result, async (page) => {
      result.height = page.getViewport({ scale: 1 }).height;
      result.lines = await readTextLayer(page);
      result.isScan = await needsOcr(page, result.lines);
    });
    pages.push(result);
    if (result.isScan) refuseLongScan(++scans, maxOcrPages);
    onProgress(number / (pdf.numPages + scans * OCR_COST));
  }
  return pages;
}
/** Adds what OCR finds to the scanned pages, and returns its warnings. */
async function readScans(
  pdf: PDFDocumentProxy,
  scans: PageResult[],
  { language, onProgress }: ExtractContext,
): Promise<string[]> {
  let done = 0;
  const reportProgress = (): void =>
    onProgress((pdf.numPages + done * OCR_COST) / (pdf.numPages + scans.length * OCR_COST));
  const ocr = new OcrReader(language, reportProgress);
  try {
    for (const scan of scans) {
      await onPage(pdf, scan, async (page) => {
        scan.lines = await readScan(page, scan.lines, ocr);
      });
      done += 1;
      reportProgress();
    }
    return ocr.warnings;
  } finally {
    await ocr.close();
  }
}

/** pdf.js gives up on UTF-16 that holds a lone surrogate, and hands over its bytes, byte-order mark first. */
function titleOf(info: { Title?: unknown } | undefined): string | undefined {
  return statedTitle(typeof info?.Title === 'string' && info.Title.startsWith('þÿ') ? undefined : info?.Title);
}

function warningsFor(pages: PageResult[]): string[] {
  const unread = pages
    .filter((page) => page.isScan && !page.damage && page.lines.length === 0)
    .map((page) => page.number);
  const damaged = pages.filter((page) => page.damage).map((page) => page.number);
  return [
    ...(unread.length > 0 ? [`No text could be read on ${namePages(unread)}, even by OCR.`] : []),
    ...(damaged.length > 0 ? [`The file is damaged on ${namePages(damaged)}, so text may be missing there.`] : []),
  ];
}

export const extract: Extractor = async (path, context) => {
  const pdf = await openPdf(path);
  try {
    refuseTooManyPages(pdf.numPages);
    const pages = await readTextLayers(pdf, context);
    const scans = pages.filter((page) => page.isScan);
    const ocrWarnings = await readScans(pdf, scans, context);
    const damage = pages.find((page) => page.damage)?.damage;
    if (damage && pages.every((page) => page.lines.length === 0)) throw damage;

    const metadata = await pdf.getMetadata().catch(() => undefined);
    return {
      ...assemblePages(pages, await readBookmarks(pdf)),
      title: titleOf(metadata?.info),
      warnings: [...warningsFor(pages), ...ocrWarnings],
    };
  } finally {
    await pdf.destroy();
  }
};
