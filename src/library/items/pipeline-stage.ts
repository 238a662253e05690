import type { Stage } from '#libs/contracts/items';

/**
 * `ocr` is the extraction of a long scan. It differs only in its queue, so the API calls it `extract` too. `speakers`
 * finishes a transcript, and is shown as `transcribe`.
 */
export type PipelineStage = Stage | 'ocr' | 'speakers';

export function shownStage(stage: PipelineStage | null): Stage | null {
  if (stage === 'speakers') return 'transcribe';
  return stage === 'ocr' ? 'extract' : stage;
}
