import { InjectQueue } from '@nestjs/bullmq';
import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Queue } from 'bullmq';
import sql from 'sql-template-tag';
import { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';
import { currentTraceId } from '#src/platform/logging/trace';

export const FEED_QUEUE = 'feeds';

export interface FeedJob {
  feedId: string;
  traceId?: string;
}

const LOOK_INTERVAL_MS = 15_000;

/** Queues a check of each feed that is due. The schedule is in the rows, so a wiped queue loses one check at most. */
@Injectable()
export class FeedPoller implements OnApplicationBootstrap {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    @InjectQueue(FEED_QUEUE) private readonly queue: Queue<FeedJob>,
    private readonly database: Database,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(LOOK_INTERVAL_MS, 'poll feeds', () => this.queueDue());
  }

  nextDue(): Date {
    return new Date(Date.now() + this.settings.EARMARK_FEED_POLL_MINUTES * 60_000);
  }

  async queueDue(): Promise<void> {
    const due = await this.database.query<FeedJob>(
      sql`UPDATE feeds SET due_at = ${this.nextDue()} WHERE due_at <= ${new Date()} RETURNING id AS "feedId"`,
    );
    if (due.length === 0) return;
    await this.queue.addBulk(
      due.map((data) => ({
        name: 'check',
        data: { ...data, traceId: currentTraceId() },
        opts: { jobId: data.feedId },
      })),
    );
  }
}
