import { createCanvas, type Canvas } from '@napi-rs/canvas';
import { OPS, type PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { MAX_OCR_PIXELS, type OcrReader } from '../ocr/reader.js';
import { lineText, type Line } from './layout.js';

/** A page with more text than this has a real text layer. Less may be only a stamp or a header on a scan. */
const STAMP_LENGTH = 300;
const SCAN_COVERAGE = 0.4;
/** Text that was turned into outlines takes many drawing steps. A rule or a frame takes a few. */
const OUTLINED_TEXT_STEPS = 200;
const DOTS_PER_INCH = 300;
const PICTURES = new Set<number>([OPS.paintImageXObject, OPS.paintInlineImageXObject, OPS.paintImageMaskXObject]);

/** Fonts without a map to Unicode give control and private characters in place of letters. */
function isGarbled(text: string): boolean {
  return (text.match(/[\p{Cc}\p{Co}\ufffd]/gu)?.length ?? 0) > text.length * 0.3;
}

async function surveyDrawing(page: PDFPageProxy): Promise<{ pictureShare: number; steps: number }> {
  const { fnArray, argsArray } = await page.getOperatorList();
  const areaScaleOf = (matrix: unknown): number => {
    const [a = 1, b = 0, c = 0, d = 1] = (matrix ?? []) as number[];
    return Math.abs(a * d - b * c);
  };
  const saved: number[] = [];
  let [scale, pictureArea, steps] = [1, 0, 0];
  for (const [index, operator] of fnArray.entries()) {
    const operands = argsArray[index] as unknown[][];
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) saved.push(scale);
    if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) scale = saved.pop() ?? 1;
    if (operator === OPS.transform) scale *= areaScaleOf(operands);
    if (operator === OPS.paintFormXObjectBegin) scale *= areaScaleOf(operands[0]);
    if (operator === OPS.constructPath) steps += (operands[1]?.[0] as ArrayLike<number> | null)?.length ?? 1;
    if (PICTURES.has(operator)) pictureArea += scale;
  }
  const { width, height } = page.getViewport({ scale: 1 });
  return { pictureShare: pictureArea / (width * height), steps };
}

/** Whether the page shows something that its text layer does not hold. */
export async function needsOcr(page: PDFPageProxy, lines: Line[]): Promise<boolean> {
  const text = lines.map(lineText).join('');
  if (isGarbled(text)) return true;
  if (text.length > STAMP_LENGTH) return false;
  const { pictureShare, steps } = await surveyDrawing(page);
  return text ? pictureShare > SCAN_COVERAGE : pictureShare > 0 || steps > OUTLINED_TEXT_STEPS;
}

async function render(page: PDFPageProxy): Promise<{ canvas: Canvas; scale: number }> {
  const { width, height } = page.getViewport({ scale: 1 });
  const scale = Math.min(DOTS_PER_INCH / 72, Math.sqrt(MAX_OCR_PIXELS / (width * height)));
  const canvas = createCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  await page.render({ canvas: canvas as never, viewport: page.getViewport({ scale }) }).promise;
  return { canvas, scale };
}

/** Adds what OCR finds to the text layer's own lines, which are exact and so are preferred where both have one. */
export async function readScan(page: PDFPageProxy, textLayer: Line[], ocr: OcrReader): Promise<Line[]> {
  const { canvas, scale } = await render(page);
  const exact = isGarbled(textLayer.map(lineText).join('')) ? [] : textLayer;
  const overlaps = (a: Line, b: Line): boolean =>
    Math.abs(a.y - b.y) < a.size / 2 && a.left < b.right && b.left < a.right;
  const found = (await ocr.read(canvas, scale)).filter((line) => !exact.some((other) => overlaps(other, line)));
  const top = found[0]?.y ?? Infinity;
  return [...exact.filter((line) => line.y <= top), ...found, ...exact.filter((line) => line.y > top)];
}
