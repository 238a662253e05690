import type { Extractor } from './extraction.js';
import { LIMITS } from './limits.js';

export interface Format {
  /** As it is named in messages. */
  name: string;
  mediaType: string;
  maxBytes: number;
  /** Parsers load on first use, so that a process that reads plain text stays small and starts fast. */
  load: () => Promise<{ extract: Extractor }>;
}

function text(name: string, mediaType: string, load: Format['load']): Format {
  return { name, mediaType, maxBytes: LIMITS.textBytes, load };
}

function binary(name: string, mediaType: string, load: Format['load']): Format {
  return { name, mediaType, maxBytes: LIMITS.documentBytes, load };
}

/** Keyed by the usual extension, which is also what `file-type` calls a binary format. */
export const FORMATS: Readonly<Record<string, Format>> = {
  text: text('text', 'text/plain', () => import('./formats/text.js')),
  markdown: text('Markdown', 'text/markdown', () => import('./formats/markdown.js')),
  vtt: text('WebVTT', 'text/vtt', () => import('./formats/captions.js')),
  srt: text('SRT', 'application/x-subrip', () => import('./formats/captions.js')),
  pdf: binary('PDF', 'application/pdf', () => import('./formats/pdf.js')),
};
