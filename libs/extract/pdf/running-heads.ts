import { lineText, type Line, type PageLayout } from './layout.js';

/** The share of a page's height, at its top and at its foot, in which headers and footers sit. */
const MARGIN = 0.14;
const MAX_HEAD_LINES = 4;
const MIN_REPEATS = 3;
const PAGE_NUMBER = /^[-–— ]*(?:\p{L}{1,6}\.? )?(?:\d{1,5}|[ivx]{1,6})(?: ?(?:\/|\p{L}{2,3}) ?\d{1,5})?[-–— ]*$/u;

/** The lines at the top of a page and those at its foot, each from the edge inwards. */
function marginsOf({ lines, height }: PageLayout): Line[][] {
  const downwards = lines.toSorted((a, b) => a.y - b.y);
  return [
    downwards.filter((line) => line.y < height * MARGIN).slice(0, MAX_HEAD_LINES),
    downwards
      .filter((line) => line.y > height * (1 - MARGIN))
      .toReversed()
      .slice(0, MAX_HEAD_LINES),
  ];
}

/** A line repeats if it is the same, or the same but for a number that counts up with the pages. */
function signaturesOf(line: Line, page: number): string[] {
  const text = lineText(line);
  const counting = [...text.matchAll(/\d+/g)].map(({ 0: digits, index }) => {
    const around = `${text.slice(0, index)} ${text.slice(index + digits.length)}`;
    return `${Number(digits) - page}\n${around.replace(/\s+/g, ' ').trim()}`;
  });
  return [text, ...counting];
}

function countPages(pages: PageLayout[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const page of pages) {
    const signatures = marginsOf(page)
      .flat()
      .flatMap((line) => signaturesOf(line, page.number));
    for (const signature of new Set(signatures)) counts.set(signature, (counts.get(signature) ?? 0) + 1);
  }
  return counts;
}

/** Drops page numbers, and keeps each running header or footer only where it first appears. */
export function withoutRunningHeads(pages: PageLayout[], bodySize: number): PageLayout[] {
  const counts = countPages(pages);
  const enough = Math.max(2, Math.min(MIN_REPEATS, pages.length));
  const seen = new Set<string>();

  function headsIn(margin: Line[], page: number): Line[] {
    const heads: Line[] = [];
    for (const line of margin) {
      const text = lineText(line);
      const repeated = signaturesOf(line, page).find((signature) => (counts.get(signature) ?? 0) >= enough);
      const isNumber =
        PAGE_NUMBER.test(text) && (repeated !== undefined || text === String(page) || /^[ivx]+$/.test(text));
      // Large type is a title that several slides share, and many cells are a table's heading.
      if (line.size > bodySize * 1.25 || line.cells.length > 3 || !(repeated || isNumber)) break;
      if (isNumber || seen.has(repeated ?? '')) heads.push(line);
      if (repeated) seen.add(repeated);
    }
    return heads;
  }

  return pages.map((page) => {
    const heads = marginsOf(page).flatMap((margin) => headsIn(margin, page.number));
    const lines = page.lines.filter((line) => !heads.includes(line));
    // A page that holds nothing else has no margins to speak of: those lines are its text.
    const isAllText = lines.length === 0 && heads.some((line) => !PAGE_NUMBER.test(lineText(line)));
    return isAllText ? page : { ...page, lines };
  });
}
