import { InjectQueue } from '@nestjs/bullmq';
import { Injectable } from '@nestjs/common';
import { type JobsOptions, Queue } from 'bullmq';
import sql from 'sql-template-tag';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';
import { log } from '#src/platform/logging/log';
import { type ItemQueueName, STAGES } from './stages.js';

export interface ItemJob {
  itemId: string;
  run: number;
  traceId: string | null;
}

export type QueuedItem = Pick<ItemEntity, 'id' | 'run' | 'stage' | 'priority' | 'traceId'>;

const BACKLOG_COUNTED = 200;

@Injectable()
export class ItemQueue {
  private readonly queues: Record<ItemQueueName, Queue<ItemJob>>;

  constructor(
    private readonly database: Database,
    @InjectQueue('download') download: Queue<ItemJob>,
    @InjectQueue('text') text: Queue<ItemJob>,
    @InjectQueue('ocr') ocr: Queue<ItemJob>,
    @InjectQueue('speech') speech: Queue<ItemJob>,
  ) {
    this.queues = { download, text, ocr, speech };
  }

  /**
   * The more a workspace has waiting, the further back its next item goes, so one workspace's backlog does not starve
   * another's. Items that come in bulk go behind those that someone is waiting for.
   */
  async priorityFor(workspaceId: string, bulk: boolean): Promise<number> {
    const [backlog] = await this.database.query<{ count: number }>(sql`
      SELECT count(*) FROM (
        SELECT FROM items WHERE workspace_id = ${workspaceId} AND status IN ('queued', 'processing') LIMIT ${BACKLOG_COUNTED}
      ) AS unfinished`);
    return 1 + (backlog?.count ?? 0) + (bulk ? BACKLOG_COUNTED + 1 : 0);
  }

  /** Queues the item's current stage. The row is what counts: should the queue be down, the sweeper tries again. */
  submit(item: QueuedItem): Promise<void> {
    return this.database.afterCommit(async () => {
      if (!item.stage) return;
      const { name, data, opts } = jobOf(item, STAGES[item.stage].queue);
      // On the embedded database, `addBulk` takes several times as long for one job.
      await this.queues[name]
        .add(name, data, opts)
        .catch((error: unknown) => log.warn({ err: error, itemId: item.id }, 'An item could not be queued yet'));
    });
  }

  async addAll(name: ItemQueueName, items: readonly QueuedItem[]): Promise<void> {
    await this.queues[name].addBulk(items.map((item) => jobOf(item, name)));
  }

  countJobs(name: ItemQueueName): Promise<number> {
    return this.queues[name].getJobCountByTypes('waiting', 'prioritized', 'active', 'delayed');
  }
}

/** A job's id names its item and run, so adding one that is already there does nothing. */
function jobOf(
  { id, run, priority, traceId }: QueuedItem,
  name: ItemQueueName,
): { name: ItemQueueName; data: ItemJob; opts: JobsOptions } {
  return { name, data: { itemId: id, run, traceId }, opts: { jobId: `${id}_${run}`, priority } };
}
