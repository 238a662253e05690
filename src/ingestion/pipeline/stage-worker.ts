import type { ItemChanges } from '#src/library/items/item.entity';
import type { ItemRun } from './item-run.js';

/** What a stage has made. It is committed in one transaction with the step to the next stage. */
export interface StageResult {
  changes?: ItemChanges;
  store?: () => Promise<void>;
  /** Nothing was read, because too many pages need OCR. */
  isLongScan?: boolean;
}

export interface StageWorker {
  /** Throws an `ItemFailure` for what trying again will not mend. */
  work(run: ItemRun): Promise<StageResult>;
}
