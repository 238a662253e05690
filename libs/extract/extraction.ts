import type { Chapter, Segment } from '../contracts/location.js';

/** What reading a file gives. */
export interface Extraction {
  /** A transcript is an episode without audio. */
  kind: 'episode' | 'document';
  segments: Segment[];
  title?: string;
  pageCount?: number;
  durationSeconds?: number;
  chapters?: Chapter[];
  warnings: string[];
}

export interface ExtractContext {
  /** ISO 639-1. It chooses the language data for OCR. */
  language?: string;
  /** With more pages than this in need of OCR, the reading stops with `LongScan` before it begins on them. */
  maxOcrPages?: number;
  /** Also shows that the parser is alive, so slow work calls it at least once a page. */
  onProgress: (fraction: number) => void;
}

/** Reads one format. It runs in a child process, and throws `ItemFailure` when it can name the cause. */
export type Extractor = (path: string, context: ExtractContext) => Promise<Extraction>;
