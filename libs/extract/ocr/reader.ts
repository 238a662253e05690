import { createCanvas, type Canvas } from '@napi-rs/canvas';
import Tesseract from 'tesseract.js';
import { lineOf, type Line } from '../pdf/layout.js';
import { lineJoint } from '../unwrap.js';
import { findLanguageData, type LanguageData } from './languages.js';

/** A letter-size page at 300 dots an inch is 8.4 million. More costs time and reads no better. */
export const MAX_OCR_PIXELS = 12_000_000;

// Tesseract rates clean print above 85, and what it imagines in photographs or in text upside down below 50.
const SURE = 70;
const DOUBTFUL = 50;
const QUARTER_TURNS = [1, 3, 2];

interface Reading {
  paragraphs: Tesseract.Paragraph[];
  /** Characters in words of which Tesseract is sure, and in the rest. */
  sure: number;
  unsure: number;
}

/** A grey map is the cheapest picture that Tesseract reads: encoding a page as PNG takes longer than drawing it. */
function toGreyMap(canvas: Canvas): Buffer {
  const { width, height } = canvas;
  const colours = canvas.data();
  const greys = Buffer.allocUnsafe(width * height);
  for (let pixel = 0, at = 0; pixel < greys.length; pixel += 1, at += 4) {
    greys[pixel] = ((colours[at] ?? 0) + 2 * (colours[at + 1] ?? 0) + (colours[at + 2] ?? 0)) >> 2;
  }
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), greys]);
}

function turn(canvas: Canvas, quarters: number): Canvas {
  const turned = quarters % 2 ? createCanvas(canvas.height, canvas.width) : createCanvas(canvas.width, canvas.height);
  const context = turned.getContext('2d');
  context.translate(turned.width / 2, turned.height / 2);
  context.rotate((quarters * Math.PI) / 2);
  context.drawImage(canvas, -canvas.width / 2, -canvas.height / 2);
  return turned;
}

function isLegible(line: Tesseract.Line): boolean {
  const hasWord = /[\p{L}\p{N}]{3}|\p{Lo}/u.test(line.text);
  return line.confidence >= (hasWord ? DOUBTFUL : SURE) && /[\p{L}\p{N}]/u.test(line.text);
}

function toLines(paragraph: Tesseract.Paragraph, scale: number): Line[] {
  return paragraph.lines.filter(isLegible).map(({ words, bbox, baseline }, index) => {
    const spaced = words.map(({ text }, at) => lineJoint(words[at - 1]?.text ?? '', text) + text);
    const place = { left: bbox.x0 / scale, right: bbox.x1 / scale, y: baseline.y0 / scale };
    const cell = { text: spaced.join('').trim(), ...place, size: (bbox.y1 - bbox.y0) / scale };
    return { ...lineOf([cell]), opensParagraph: index === 0 };
  });
}

/** Reads pictures of text. The engine starts with the first one. */
export class OcrReader {
  private readonly data: LanguageData;
  private engine?: Promise<Tesseract.Worker>;

  constructor(
    language: string | undefined,
    private readonly onAlive: () => void,
  ) {
    this.data = findLanguageData(language);
  }

  get warnings(): string[] {
    return this.engine && this.data.warning ? [this.data.warning] : [];
  }

  /** `scale` is the picture's pixels to a point. A page scanned sideways or upside down is turned until it reads. */
  async read(canvas: Canvas, scale: number): Promise<Line[]> {
    let best = await this.recognise(canvas);
    for (const quarters of QUARTER_TURNS) {
      if (best.sure >= best.unsure) break;
      const turned = await this.recognise(turn(canvas, quarters));
      if (turned.sure > best.sure) best = turned;
    }
    return best.sure === 0 ? [] : best.paragraphs.flatMap((paragraph) => toLines(paragraph, scale));
  }

  async close(): Promise<void> {
    await (await this.engine?.catch(() => undefined))?.terminate();
  }

  private async recognise(canvas: Canvas): Promise<Reading> {
    this.engine ??= this.start();
    const { data } = await (await this.engine).recognize(toGreyMap(canvas), { rotateAuto: true }, { blocks: true });
    this.onAlive();
    const paragraphs = (data.blocks ?? []).flatMap((block) => block.paragraphs);
    const reading = { paragraphs, sure: 0, unsure: 0 };
    for (const { text, confidence } of paragraphs.flatMap(({ lines }) => lines).flatMap(({ words }) => words)) {
      if (/\S{3}|\p{Lo}/u.test(text)) reading[confidence >= SURE ? 'sure' : 'unsure'] += text.length;
    }
    return reading;
  }

  private async start(): Promise<Tesseract.Worker> {
    const { code, folder, isGzipped } = this.data;
    const engine = await new Promise<Tesseract.Worker>((resolve, reject) => {
      // A language file that will not load is reported only to `errorHandler`, and the promise never settles.
      const errorHandler = (cause: unknown): void => reject(new Error(`OCR could not start: ${String(cause)}`));
      const options = { langPath: folder, gzip: isGzipped, cacheMethod: 'none', errorHandler };
      Tesseract.createWorker(code, Tesseract.OEM.LSTM_ONLY, options).then(resolve, reject);
    });
    // The default takes the page as one block, and would read straight across its columns.
    await engine.setParameters({ tessedit_pageseg_mode: Tesseract.PSM.AUTO, user_defined_dpi: '300' });
    return engine;
  }
}
