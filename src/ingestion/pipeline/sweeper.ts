import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';
import { ItemQueue, type QueuedItem } from './item-queue.js';
import { ITEM_QUEUES, type ItemQueueName, stagesOn } from './stages.js';

const INTERVAL_MS = 10_000;
const ITEMS_PER_ADD = 200;

/** Queues again whatever has lost its job: to a crash between a commit and its enqueue, or to a wiped queue. */
@Injectable()
export class Sweeper implements OnApplicationBootstrap {
  private readonly foundShort = new Set<ItemQueueName>(ITEM_QUEUES);

  constructor(
    private readonly database: Database,
    private readonly queue: ItemQueue,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(INTERVAL_MS, 'queue lost items', async (signal) => {
      for (const name of ITEM_QUEUES) await this.sweep(name, signal);
    });
  }

  /** Counting is cheap and adding is not. A busy queue can look short for a moment, so it has to do so twice running. */
  private async sweep(name: ItemQueueName, signal: AbortSignal): Promise<void> {
    const unfinished = sql`FROM items WHERE status IN ('queued', 'processing') AND stage = ANY(${stagesOn(name)})`;
    const jobs = await this.queue.countJobs(name);
    const [waiting] = await this.database.query<{ count: number }>(sql`SELECT count(*) ${unfinished}`);
    const wasShort = this.foundShort.delete(name);
    if (jobs >= (waiting?.count ?? 0)) return;
    if (!wasShort) return void this.foundShort.add(name);

    const items = await this.database.query<QueuedItem>(
      sql`SELECT id, run, stage, priority, trace_id AS "traceId" ${unfinished} ORDER BY created_at`,
    );
    for (let from = 0; from < items.length && !signal.aborted; from += ITEMS_PER_ADD) {
      await this.queue.addAll(name, items.slice(from, from + ITEMS_PER_ADD));
    }
  }
}
