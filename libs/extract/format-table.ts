import type { Extractor } from './extraction.js';
import { LIMITS } from './limits.js';

export interface Format {
  /** As it is named in messages. */
  name: string;
  mediaType: string;
  maxBytes: number;
  /** How a file opens, for a format that is made of text and can be told by that. */
  opening?: RegExp;
  /** Parsers load on first use, so that a process that reads plain text stays small and starts fast. */
  load: () => Promise<{ extract: Extractor }>;
}

function text(name: string, mediaType: string, load: Format['load'], opening?: RegExp): Format {
  return { name, mediaType, maxBytes: LIMITS.textBytes, opening, load };
}

function binary(name: string, mediaType: string, load: Format['load']): Format {
  return { name, mediaType, maxBytes: LIMITS.documentBytes, load };
}

const OFFICE = 'application/vnd.openxmlformats-officedocument';

/** Keyed by the usual extension, which is also what `file-type` calls a binary format. */
export const FORMATS: Readonly<Record<string, Format>> = {
  text: text('text', 'text/plain', () => import('./formats/text.js')),
  markdown: text('Markdown', 'text/markdown', () => import('./formats/markdown.js')),
  vtt: text('WebVTT', 'text/vtt', () => import('./formats/captions.js'), /^WEBVTT/),
  srt: text('SRT', 'application/x-subrip', () => import('./formats/captions.js')),
  json: text('JSON', 'application/json', () => import('./formats/json.js')),
  html: text('HTML', 'text/html', () => import('./formats/html.js')),
  csv: text('CSV', 'text/csv', () => import('./formats/csv.js')),
  docx: binary('DOCX', `${OFFICE}.wordprocessingml.document`, () => import('./formats/docx.js')),
  pptx: binary('PPTX', `${OFFICE}.presentationml.presentation`, () => import('./formats/pptx.js')),
  odt: binary('ODT', 'application/vnd.oasis.opendocument.text', () => import('./formats/odt.js')),
  epub: binary('EPUB', 'application/epub+zip', () => import('./formats/epub.js')),
  png: binary('PNG', 'image/png', () => import('./formats/image.js')),
  jpg: binary('JPEG', 'image/jpeg', () => import('./formats/image.js')),
  webp: binary('WebP', 'image/webp', () => import('./formats/image.js')),
  gif: binary('GIF', 'image/gif', () => import('./formats/image.js')),
  bmp: binary('BMP', 'image/bmp', () => import('./formats/image.js')),
  tif: binary('TIFF', 'image/tiff', () => import('./formats/image.js')),
  pdf: binary('PDF', 'application/pdf', () => import('./formats/pdf.js')),
};
