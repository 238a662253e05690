import { ItemFailure } from '#libs/contracts/item-failure';
import { Database } from '#src/platform/database/database';
import { Problem } from '#src/platform/http/problem';
import { log } from '#src/platform/logging/log';
import { JobProcessor, QueueProcessor } from '#src/platform/queues/job-processor';
import { FEED_QUEUE, type FeedJob } from './feed-poller.js';
import { FeedRefresher } from './feed-refresher.js';
import { FeedEntity } from './feed.entity.js';

@QueueProcessor(FEED_QUEUE, 4)
export class FeedProcessor extends JobProcessor<FeedJob> {
  constructor(
    private readonly database: Database,
    private readonly refresher: FeedRefresher,
  ) {
    super();
  }

  protected async handle({ feedId }: FeedJob, signal: AbortSignal): Promise<void> {
    const feed = await this.database.repository(FeedEntity).findOneBy({ id: feedId });
    if (!feed) return;
    await this.refresher.refresh(feed, signal).catch((error: unknown) => {
      if (!(error instanceof ItemFailure || error instanceof Problem)) throw error;
      log.info({ feedId }, `A feed could not be read: ${error.message}`);
    });
  }

  async giveUp({ feedId }: FeedJob): Promise<void> {
    const error = "The feed could not be checked. The server's log has the cause.";
    await this.database.repository(FeedEntity).update({ id: feedId }, { error, checkedAt: new Date() });
  }
}
