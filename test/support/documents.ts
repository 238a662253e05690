// Builds small documents of each format, so that a test shows the quirk that it is about.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { createCanvas, GlobalFonts, type Canvas } from '@napi-rs/canvas';
import { PDFDocument, StandardFonts } from 'pdf-lib';
import yazl from 'yazl';
import { detectFormat } from '#libs/extract/detect';
import type { Extraction } from '#libs/extract/extraction';
import { ExtractorPool } from '#libs/extract/extractor-pool';

export type Content = string | Uint8Array;

export interface Reader {
  save: (content: Content) => string;
  read: (name: string, content: Content, language?: string) => Promise<Extraction>;
  texts: (name: string, content: Content) => Promise<string[]>;
}

/** Reads files as the pipeline does, through detection and the pool. Call it at the top of a test file. */
export function useReader(): Reader {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-documents-'));
  const pool = new ExtractorPool();
  afterAll(async () => {
    await pool.close();
    rmSync(folder, { recursive: true });
  });
  const save = (content: Content): string => {
    const path = join(folder, randomUUID());
    writeFileSync(path, content);
    return path;
  };
  const read: Reader['read'] = async (name, content, language) => {
    const path = save(content);
    return pool.extract(path, { format: (await detectFormat(path, name)).format, language });
  };
  return { save, read, texts: async (name, content) => (await read(name, content)).segments.map(({ text }) => text) };
}

export function zipOf(files: Record<string, Content>): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files)) {
    zip.addBuffer(Buffer.from(content), name, { compress: name !== 'mimetype', mtime: new Date(2024, 0, 1) });
  }
  zip.end();
  return buffer(zip.outputStream);
}

export function pictureOf(lines: string[]): Canvas {
  GlobalFonts.registerFromPath('node_modules/pdfjs-dist/standard_fonts/LiberationSans-Regular.ttf', 'Print');
  const canvas = createCanvas(900, 80 + lines.length * 50);
  const context = canvas.getContext('2d');
  context.fillStyle = 'white';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.fillStyle = 'black';
  context.font = '36px Print';
  for (const [index, line] of lines.entries()) context.fillText(line, 40, 70 + index * 50);
  return canvas;
}

/** `y` is counted from the top of the page. */
export interface Printed {
  text: string;
  x?: number;
  y: number;
  size?: number;
}

export function column(lines: string[], { x = 72, y = 200 } = {}): Printed[] {
  return lines.map((text, index) => ({ text, x, y: y + index * 12 }));
}

/** A page is printed text, drawn in the order given, or a picture with perhaps a stamp on it. */
export async function pdfOf(
  pages: (Printed[] | { scan: Canvas; stamp?: string })[],
  edit?: (pdf: PDFDocument) => void,
): Promise<Uint8Array> {
  const pdf = await PDFDocument.create({ updateMetadata: false });
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  for (const content of pages) {
    if (Array.isArray(content)) {
      const page = pdf.addPage([612, 792]);
      for (const { text, x = 72, y, size = 10 } of content) page.drawText(text, { x, y: 792 - y, size, font });
    } else {
      const [width, height] = [content.scan.width / 4, content.scan.height / 4];
      const page = pdf.addPage([width, height]);
      page.drawImage(await pdf.embedPng(new Uint8Array(content.scan.toBuffer('image/png'))), { width, height });
      if (content.stamp) page.drawText(content.stamp, { x: 2, y: 2, size: 4, font });
    }
  }
  edit?.(pdf);
  return pdf.save();
}
