import type { PDFDocumentProxy } from 'pdfjs-dist';
import { Outline } from '../outline.js';
import type { Paragraph } from './paragraphs.js';

export interface Bookmark {
  title: string;
  page: number;
  y: number;
}

interface OutlineNode {
  title: string;
  dest: string | unknown[] | null;
  items: OutlineNode[];
}
type Destination = [page: number | { num: number; gen: number }, fit: { name: string }, ...numbers: (number | null)[]];

/** Type this much larger than the body's is a heading. */
const HEADING_SIZE = 1.15;

async function locate(pdf: PDFDocumentProxy, { title, dest }: OutlineNode): Promise<Bookmark[]> {
  try {
    const [target, fit, first, second] = (
      typeof dest === 'string' ? await pdf.getDestination(dest) : dest
    ) as Destination;
    const page = 1 + (typeof target === 'number' ? target : await pdf.getPageIndex(target));
    const top = fit.name === 'XYZ' ? second : fit.name.endsWith('H') ? first : null;
    const pageTop = (await pdf.getPage(page)).view[3] ?? 0;
    return [{ title, page, y: pageTop - (top ?? pageTop) }];
  } catch {
    // A bookmark may lead to a web page, or to a page that has been removed.
    return [];
  }
}

export async function readBookmarks(pdf: PDFDocumentProxy): Promise<Bookmark[]> {
  const flatten = (nodes: OutlineNode[]): OutlineNode[] => nodes.flatMap((node) => [node, ...flatten(node.items)]);
  const roots = (await pdf.getOutline().catch(() => null)) as OutlineNode[] | null;
  const bookmarks: Bookmark[] = [];
  for (const node of flatten(roots ?? [])) bookmarks.push(...(await locate(pdf, node)));
  return bookmarks.filter(({ title }) => title.trim());
}

function letters(text: string): string {
  return text.toLowerCase().replace(/\P{L}/gu, '');
}

/** The paragraph that spells the bookmark's title, or else the first one below the place that it points to. */
function openingOf(bookmark: Bookmark, page: Paragraph[]): Paragraph | undefined {
  const title = letters(bookmark.title);
  const below = page.filter(({ firstLine }) => firstLine.y >= bookmark.y - firstLine.size);
  const spellsTitle = ({ text }: Paragraph): boolean => title !== '' && letters(text.slice(0, 300)) === title;
  return below.find(spellsTitle) ?? page.find(spellsTitle) ?? below[0];
}

function looksLikeHeading({ text, firstLine, lineCount }: Paragraph, bodySize: number): boolean {
  const isLarge = firstLine.size >= bodySize * HEADING_SIZE && firstLine.opensParagraph === undefined;
  return (
    isLarge && lineCount <= 3 && firstLine.cells.length <= 2 && /\p{L}{3}|\p{Lo}/u.test(text) && !/[.,;]$/.test(text)
  );
}

/** Sections come from the bookmarks. A file without any has them from its larger type. */
export function toOutline(pages: Paragraph[][], bookmarks: Bookmark[], bodySize: number): Outline {
  const titles = new Map<Paragraph | undefined, string[]>();
  for (const bookmark of bookmarks) {
    const opening = openingOf(bookmark, pages[bookmark.page - 1] ?? []) ?? pages[bookmark.page]?.[0];
    titles.set(opening, [...(titles.get(opening) ?? []), bookmark.title]);
  }
  const outline = new Outline();
  for (const paragraph of pages.flat()) {
    outline.page = paragraph.page;
    for (const title of titles.get(paragraph) ?? []) outline.startSection(title);
    const isHeading = bookmarks.length === 0 && looksLikeHeading(paragraph, bodySize);
    if (isHeading) outline.addHeading(paragraph.text.replace(' | ', ' '));
    else outline.addParagraph(paragraph.text);
  }
  return outline;
}
