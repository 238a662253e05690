import { InjectQueue } from '@nestjs/bullmq';
import { Inject, type OnApplicationBootstrap } from '@nestjs/common';
import { Queue } from 'bullmq';
import { Health } from '#src/platform/health/health';
import { Chores } from '#src/platform/lifecycle/chores';
import { JobProcessor, QueueProcessor } from '#src/platform/queues/job-processor';
import { MeiliMirror } from './meili-mirror.js';

export const MEILI_QUEUE = 'meilisearch';
const INTERVAL_MS = 2_000;

/** The job always has the same id, so that of all the workers only one writes to Meilisearch at a time. */
@QueueProcessor(MEILI_QUEUE, 1)
export class MeiliProcessor extends JobProcessor<object> implements OnApplicationBootstrap {
  constructor(
    @Inject(MeiliMirror) private readonly mirror: MeiliMirror | undefined,
    @InjectQueue(MEILI_QUEUE) private readonly queue: Queue,
    private readonly chores: Chores,
    private readonly health: Health,
  ) {
    super();
  }

  override get isNeeded(): boolean {
    return this.mirror !== undefined;
  }

  onApplicationBootstrap(): void {
    const { mirror } = this;
    if (!mirror) return;
    this.health.watch({ name: 'meilisearch', isRequired: false, check: () => mirror.index.createdAt() });
    this.chores.every(INTERVAL_MS, 'keep Meilisearch in step', async () => {
      await this.queue.add(MEILI_QUEUE, {}, { jobId: 'catch-up', backoff: INTERVAL_MS });
    });
  }

  protected async handle(_job: object, signal: AbortSignal): Promise<void> {
    await this.mirror?.catchUp(signal);
  }

  /** The backlog is still there, and the chore queues the job again. */
  async giveUp(): Promise<void> {}
}
