import type { ItemEntity } from '#src/library/items/item.entity';
import type { PipelineStage } from '#src/library/items/pipeline-stage';

export const ITEM_QUEUES = ['download', 'text', 'ocr', 'speech'] as const;
export type ItemQueueName = (typeof ITEM_QUEUES)[number];

interface StagePlan {
  /** Slow kinds of work have queues of their own, so that a short document never waits behind a long recording. */
  queue: ItemQueueName;
  /** The part of the progress bar that the stage fills. */
  progress(item: ItemEntity): [from: number, to: number];
  /** Null when the item is then ready. */
  next(item: ItemEntity, result: { isLongScan?: boolean }): PipelineStage | null;
}

/**
 * The whole pipeline:
 *
 *     download ─▶ extract ─▶ transcribe ─▶ speakers ─▶ index ─▶ ready
 *                    ├─────▶ ocr ───────────────────────▲
 *                    └──────────────────────────────────┘
 *
 * An upload starts at `extract`, which reads a document, or passes on a recording or a long scan. Whichever stage reads
 * the text stores normalised segments. `index` chunks them into passages, then embeds and summarises side by side.
 */
export const STAGES: Record<PipelineStage, StagePlan> = {
  download: {
    queue: 'download',
    progress: () => [0, 0.04],
    next: () => 'extract',
  },
  extract: {
    queue: 'text',
    progress: (item) => [item.sourceUrl ? 0.04 : 0, item.hasAudio ? 0.05 : 0.5],
    next: (item, { isLongScan }) => (isLongScan ? 'ocr' : item.machineTranscript ? 'transcribe' : 'index'),
  },
  ocr: {
    queue: 'ocr',
    progress: (item) => [item.sourceUrl ? 0.04 : 0, 0.5],
    next: () => 'index',
  },
  transcribe: {
    queue: 'speech',
    progress: () => [0.05, 0.9],
    next: () => 'speakers',
  },
  speakers: {
    queue: 'speech',
    progress: (item) => (item.machineTranscript ? [0.9, 0.95] : [0.05, 0.5]),
    next: () => 'index',
  },
  index: {
    queue: 'text',
    progress: (item) => [item.machineTranscript ? 0.95 : 0.5, 1],
    next: () => null,
  },
};

export function stagesOn(queue: ItemQueueName): PipelineStage[] {
  return (Object.keys(STAGES) as PipelineStage[]).filter((stage) => STAGES[stage].queue === queue);
}
