import type { Stage } from '#libs/contracts/items';

/** `ocr` is the extraction of a long scan. It differs only in its queue, so the API calls it `extract` too. */
export type PipelineStage = Stage | 'ocr';

export function shownStage(stage: PipelineStage | null): Stage | null {
  return stage === 'ocr' ? 'extract' : stage;
}
