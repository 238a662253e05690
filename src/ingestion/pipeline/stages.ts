import { Stage } from '#libs/contracts/items';
import type { ItemEntity } from '#src/library/items/item.entity';

export const ITEM_QUEUES = ['download', 'text', 'speech'] as const;
export type ItemQueueName = (typeof ITEM_QUEUES)[number];

interface StagePlan {
  /** Slow kinds of work have queues of their own, so that a short document never waits behind a long recording. */
  queue: ItemQueueName;
  /** The part of the progress bar that the stage fills. */
  progress(item: ItemEntity): [from: number, to: number];
  /** Null when the item is then ready. */
  next(item: ItemEntity): Stage | null;
}

/**
 * The whole pipeline:
 *
 *     download ─▶ extract ─▶ transcribe ─▶ index ─▶ ready
 *                    └──────────────────────▲
 *
 * An upload starts at `extract`, which reads a document or inspects a recording. Both `extract` and `transcribe` store
 * normalised segments. `index` chunks them into passages, then embeds and summarises side by side.
 */
export const STAGES: Record<Stage, StagePlan> = {
  download: {
    queue: 'download',
    progress: () => [0, 0.04],
    next: () => 'extract',
  },
  extract: {
    queue: 'text',
    progress: (item) => [item.sourceUrl ? 0.04 : 0, item.hasAudio ? 0.05 : 0.5],
    next: (item) => (item.machineTranscript ? 'transcribe' : 'index'),
  },
  transcribe: {
    queue: 'speech',
    progress: () => [0.05, 0.95],
    next: () => 'index',
  },
  index: {
    queue: 'text',
    progress: (item) => [item.machineTranscript ? 0.95 : 0.5, 1],
    next: () => null,
  },
};

export function stagesOn(queue: ItemQueueName): Stage[] {
  return Stage.options.filter((stage) => STAGES[stage].queue === queue);
}
