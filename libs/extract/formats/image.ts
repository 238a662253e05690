import { readFile } from 'node:fs/promises';
import { createCanvas, ImageData, loadImage, type Canvas, type Image } from '@napi-rs/canvas';
import { imageSize } from 'image-size';
import tiff from 'utif2';
import { ItemFailure } from '../../contracts/item-failure.js';
import type { Extractor } from '../extraction.js';
import { LIMITS } from '../limits.js';
import { refuseLongScan } from '../ocr/long-scan.js';
import { MAX_OCR_PIXELS, OcrReader } from '../ocr/reader.js';
import { assemblePages, namePages, refuseTooManyPages } from '../pdf/assemble.js';
import type { PageLayout } from '../pdf/layout.js';

type LoadPage = () => Promise<Image | Canvas>;

/** Screenshots have letters too small for Tesseract, which wants them about 30 pixels high. */
const MAX_ENLARGEMENT = 2;

/** Checked from the header, because a few kilobytes can unpack to gigabytes. */
function refuseHuge(width: number, height: number): void {
  if (width * height <= LIMITS.imagePixels) return;
  const limit = `${LIMITS.imagePixels / 1e6} megapixels`;
  throw new ItemFailure('too_large', `This picture is ${width} by ${height} pixels, and the limit is ${limit}.`);
}

/** Scanners and fax machines put many pages in one TIFF. */
function tiffPages(bytes: Buffer): LoadPage[] {
  return tiff.decode(bytes).map((directory) => async () => {
    const [width, height] = [Number(directory.t256), Number(directory.t257)];
    refuseHuge(width, height);
    const page = { ...directory };
    tiff.decodeImage(bytes, page);
    const canvas = createCanvas(width, height);
    canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(tiff.toRGBA8(page)), width, height), 0, 0);
    return canvas;
  });
}

function pagesOf(bytes: Buffer): LoadPage[] {
  if (/^(?:II|MM)/.test(bytes.toString('latin1', 0, 2))) return tiffPages(bytes);
  const { width, height } = imageSize(bytes);
  refuseHuge(width, height);
  return [() => loadImage(bytes)];
}

function onWhitePaper(picture: Image | Canvas): Canvas {
  const scale = Math.min(MAX_ENLARGEMENT, Math.sqrt(MAX_OCR_PIXELS / (picture.width * picture.height)));
  const canvas = createCanvas(Math.ceil(picture.width * scale), Math.ceil(picture.height * scale));
  const context = canvas.getContext('2d');
  context.fillStyle = 'white';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas;
}

export const extract: Extractor = async (path, { language, maxOcrPages, onProgress }) => {
  const loaders = pagesOf(await readFile(path));
  refuseTooManyPages(loaders.length);
  refuseLongScan(loaders.length, maxOcrPages);
  const pages: PageLayout[] = [];
  const ocr = new OcrReader(language, () => onProgress(pages.length / loaders.length));
  try {
    for (const load of loaders) {
      const canvas = onWhitePaper(await load());
      pages.push({ number: pages.length + 1, height: canvas.height, lines: await ocr.read(canvas, 1) });
    }
  } finally {
    await ocr.close();
  }
  const unread = pages.filter((page) => page.lines.length === 0).map((page) => page.number);
  const warnings = unread.length > 0 ? [`No text could be read on ${namePages(unread)}.`] : [];
  return { ...assemblePages(pages), warnings: [...warnings, ...ocr.warnings] };
};
