import type { ItemErrorCode } from '../../contracts/item-failure.js';
import type { Extraction } from '../extraction.js';

export interface ExtractRequest {
  path: string;
  format: string;
  language?: string;
  maxOcrPages?: number;
}

export type ExtractReply =
  | { type: 'progress'; fraction: number }
  | { type: 'done'; extraction: Extraction }
  | { type: 'longScan' }
  | { type: 'failed'; code?: ItemErrorCode; message: string };

export interface WatchdogOrders {
  parentPid: number;
  memoryBytes: number;
}

/** V8 writes these words to standard error when its heap is full, and the watchdog does the same. */
export const OUT_OF_MEMORY = 'out of memory';
