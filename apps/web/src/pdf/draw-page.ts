import { type PDFPageProxy, TextLayer } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { FoldedText, foldToLetters } from '#web/reader/find-text';
import './text-layer.css';

/** Safari on a phone draws nothing on a canvas larger than this. */
const MAX_CANVAS_PIXELS = 16_000_000;

export interface DrawnPage {
  canvas: HTMLCanvasElement;
  text: HTMLElement;
  lines: HTMLElement[];
}

export async function drawPage(page: PDFPageProxy, width: number, signal: AbortSignal): Promise<DrawnPage> {
  const viewport = page.getViewport({ scale: width / page.getViewport({ scale: 1 }).width });
  const density = Math.min(
    Math.max(2, devicePixelRatio),
    Math.sqrt(MAX_CANVAS_PIXELS / (viewport.width * viewport.height)),
  );

  const canvas = document.createElement('canvas');
  canvas.width = viewport.width * density;
  canvas.height = viewport.height * density;
  canvas.className = 'size-full';
  const drawing = page.render({ canvas, viewport, transform: [density, 0, 0, density, 0, 0] });
  signal.addEventListener('abort', () => drawing.cancel());
  await drawing.promise;

  const text = document.createElement('div');
  text.className = 'pdf-text';
  text.style.setProperty('--total-scale-factor', String(viewport.scale * page.userUnit));
  const layer = new TextLayer({ textContentSource: page.streamTextContent(), container: text, viewport });
  await layer.render();
  return { canvas, text, lines: layer.textDivs };
}

/** Marks a quote in place of any earlier one, and returns its first mark. */
export function markQuote({ text, lines }: DrawnPage, quote: string | undefined): HTMLElement | undefined {
  for (const mark of text.querySelectorAll('mark')) mark.replaceWith(...mark.childNodes);
  if (!quote) return undefined;
  const words = lines.map((line) => line.textContent);
  const marks = new FoldedText(words, foldToLetters).findQuote(quote)?.map(({ piece, range: [from, to] }) => {
    const line = words[piece] ?? '';
    const mark = document.createElement('mark');
    mark.textContent = line.slice(from, to);
    lines[piece]?.replaceChildren(line.slice(0, from), mark, line.slice(to));
    return mark;
  });
  return marks?.[0];
}
