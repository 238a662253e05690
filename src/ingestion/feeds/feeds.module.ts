import { BullModule } from '@nestjs/bullmq';
import { Module } from '@nestjs/common';
import { LibraryModule } from '#src/library/library.module';
import { IngestionModule } from '../ingestion.module.js';
import { FeedEpisodes } from './feed-episodes.js';
import { FEED_QUEUE, FeedPoller } from './feed-poller.js';
import { FeedRefresher } from './feed-refresher.js';
import { FeedProcessor } from './feed.processor.js';
import { FeedsController } from './feeds.controller.js';
import { Feeds } from './feeds.js';
import { Subscriptions } from './subscriptions.js';

@Module({
  imports: [LibraryModule, IngestionModule, BullModule.registerQueue({ name: FEED_QUEUE })],
  controllers: [FeedsController],
  providers: [Feeds, Subscriptions, FeedEpisodes, FeedRefresher, FeedPoller, FeedProcessor],
})
export class FeedsModule {}
