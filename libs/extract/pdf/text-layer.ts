import type { PDFPageProxy } from 'pdfjs-dist';
import { inReadingOrder } from './columns.js';
import { lineOf, type Line, type Run } from './layout.js';
import { toLines } from './lines.js';

type TextItem = Extract<Awaited<ReturnType<PDFPageProxy['getTextContent']>>['items'][number], { str: string }>;

interface Annotation {
  rect: [left: number, bottom: number, right: number, top: number];
  url?: string;
  fieldType?: string;
  fieldValue?: string | string[];
  password?: boolean;
}

/** Each run is measured along its own direction, so that a table printed sideways still has lines. */
function toRun(item: TextItem, page: PDFPageProxy): Run {
  const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0] = item.transform as number[];
  const rotation = (Math.round(Math.atan2(b, a) / (Math.PI / 2)) * 90 + 360) % 360;
  const [left = 0, baseline = 0] = page.getViewport({ scale: 1, rotation }).convertToViewportPoint(x, y) as number[];
  return { text: item.str, left, right: left + item.width, y: baseline, size: Math.hypot(c, d) || 1 };
}

function toRuns(items: TextItem[], page: PDFPageProxy): Run[] {
  const runs: Run[] = [];
  for (const item of items) {
    const previous = runs.at(-1);
    if (item.str.trim()) runs.push(toRun(item, page));
    else if (item.str && previous) previous.text += ' ';
  }
  return runs;
}

/** Notes each link on its line, and adds what was typed into a form's fields after the line that labels them. */
function annotate(lines: Line[], annotation: Annotation, page: PDFPageProxy): void {
  const viewport = page.getViewport({ scale: 1, rotation: 0 });
  const [left = 0, bottom = 0, right = 0, top = 0] = viewport.convertToViewportRectangle(annotation.rect) as number[];
  const isLevel = (line: Line): boolean => line.y > top && line.y <= bottom + line.size / 2;
  if (annotation.url) {
    const line = lines.find((each) => isLevel(each) && each.left < right && each.right > left);
    if (line) line.addresses = [...(line.addresses ?? []), annotation.url];
  } else if (['Tx', 'Ch'].includes(annotation.fieldType ?? '') && !annotation.password) {
    const text = [annotation.fieldValue ?? []].flat().join(', ').trim();
    const label = lines.findLastIndex((line) => line.y <= bottom + line.size / 2);
    const size = lines[label]?.size ?? 10;
    if (text) lines.splice(label + 1, 0, lineOf([{ text, left, right, y: bottom, size }]));
  }
}

export async function readTextLayer(page: PDFPageProxy): Promise<Line[]> {
  const { items } = await page.getTextContent();
  const lines = inReadingOrder(
    toLines(
      toRuns(
        items.filter((item) => 'str' in item),
        page,
      ),
    ),
  );
  for (const annotation of (await page.getAnnotations()) as Annotation[]) annotate(lines, annotation, page);
  return lines;
}
