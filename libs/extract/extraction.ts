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
