import { Inject } from '@nestjs/common';
import { JobProcessor, QueueProcessor } from '#src/platform/queues/job-processor';
import type { ItemJob } from './item-queue.js';
import { Pipeline } from './pipeline.js';
import type { ItemQueueName } from './stages.js';

abstract class ItemProcessor extends JobProcessor<ItemJob> {
  @Inject(Pipeline) private readonly pipeline!: Pipeline;
  protected abstract readonly queue: ItemQueueName;

  protected handle(job: ItemJob, signal: AbortSignal): Promise<void> {
    return this.pipeline.process(job, this.queue, signal);
  }

  giveUp(job: ItemJob): Promise<void> {
    return this.pipeline.giveUp(job, this.queue);
  }
}

@QueueProcessor('download', 4)
export class DownloadProcessor extends ItemProcessor {
  protected readonly queue = 'download';
}

/** The parsers and the embedder share out the cores themselves. Many jobs at once let short texts pass long ones. */
@QueueProcessor('text', 8)
export class TextProcessor extends ItemProcessor {
  protected readonly queue = 'text';
}

/** A scan keeps one core and one parser's process busy. Half of those processes are left for other documents. */
@QueueProcessor('ocr', 4)
export class OcrProcessor extends ItemProcessor {
  protected readonly queue = 'ocr';
}

/** One recording keeps every core busy. The second place is there so that a short one need not wait for a long one. */
@QueueProcessor('speech', 2)
export class SpeechProcessor extends ItemProcessor {
  protected readonly queue = 'speech';
}
