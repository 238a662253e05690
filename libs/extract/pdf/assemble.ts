import { ItemFailure } from '../../contracts/item-failure.js';
import type { Extraction } from '../extraction.js';
import { LIMITS } from '../limits.js';
import { commonSize, type PageLayout } from './layout.js';
import { toParagraphs } from './paragraphs.js';
import { withoutRunningHeads } from './running-heads.js';
import { toOutline, type Bookmark } from './sections.js';

export function refuseTooManyPages(count: number): void {
  if (count <= LIMITS.pages) return;
  const [pages, limit] = [count, LIMITS.pages].map((number) => number.toLocaleString('en'));
  throw new ItemFailure('too_large', `This file has ${pages} pages, and the limit is ${limit}. Split it into parts.`);
}

/** "page 4", or "pages 2–5, 9". */
export function namePages(numbers: number[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const number of numbers) {
    const latest = ranges.at(-1);
    if (latest?.[1] === number - 1) latest[1] = number;
    else ranges.push([number, number]);
  }
  const list = ranges.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(', ');
  return `${numbers.length === 1 ? 'page' : 'pages'} ${list}`;
}

/** Turns pages of positioned lines, from a text layer or from OCR, into a document. */
export function assemblePages(pages: PageLayout[], bookmarks: Bookmark[] = []): Extraction {
  if (pages.every((page) => page.lines.length === 0)) {
    throw new ItemFailure(
      'no_text',
      'No text was found in this file, even by OCR. If it is a scan, try a sharper one.',
    );
  }
  const bodySize = commonSize(pages.flatMap((page) => page.lines.flatMap((line) => line.cells)));
  const paragraphs = toParagraphs(withoutRunningHeads(pages, bodySize));
  return { ...toOutline(paragraphs, bookmarks, bodySize).toDocument(), pageCount: pages.length };
}
