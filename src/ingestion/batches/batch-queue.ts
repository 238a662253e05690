import { InjectQueue } from '@nestjs/bullmq';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Queue } from 'bullmq';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';
import { log } from '#src/platform/logging/log';

export const BATCH_QUEUE = 'batches';
const SWEEP_INTERVAL_MS = 10_000;

export interface BatchJob {
  batchId: string;
  traceId: string | null;
}

/** A batch with waiting rows has one job. A sweep gives it another if a crash, or a retry as it ended, left it none. */
@Injectable()
export class BatchQueue implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly chores: Chores,
    @InjectQueue(BATCH_QUEUE) private readonly queue: Queue<BatchJob>,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(SWEEP_INTERVAL_MS, 'queue lost batches', async () => {
      const jobs = await this.database.query<BatchJob>(sql`
        SELECT id AS "batchId", trace_id AS "traceId" FROM batches
        WHERE id IN (SELECT batch_id FROM batch_rows WHERE state = 'waiting')`);
      for (const job of jobs) await this.submit(job);
    });
  }

  async submit(job: BatchJob): Promise<void> {
    await this.queue
      .add(BATCH_QUEUE, job, { jobId: job.batchId })
      .catch((error: unknown) => log.warn({ err: error, ...job }, 'A batch could not be queued yet'));
  }
}
