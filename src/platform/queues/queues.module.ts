import { BullModule } from '@nestjs/bullmq';
import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { type ConnectionOptions, createPostgresBackend, type QueueOptions, setDefaultBackendFactory } from 'bullmq';
import pg from 'pg';
import { Database } from '../database/database.js';
import { log } from '../logging/log.js';
import { Workers } from './workers.js';

/** Each running worker keeps one of these for its notifications. */
const MAX_CONNECTIONS = 16;

function queueOptions(database: Database): QueueOptions {
  const pool = new pg.Pool({
    ...database.connection,
    options: '-c search_path=bullmq',
    max: MAX_CONNECTIONS,
    allowExitOnIdle: true,
  });
  pool.setMaxListeners(0).on('error', (error) => log.debug({ err: error }, 'An idle queue connection was lost'));
  database.onClose(() => pool.end());
  setDefaultBackendFactory(createPostgresBackend);
  return {
    // @nestjs/bullmq types the connection for Redis alone.
    connection: pool as unknown as ConnectionOptions,
    defaultJobOptions: {
      attempts: 5,
      backoff: { type: 'exponential', delay: 2_000 },
      removeOnComplete: true,
      removeOnFail: true,
    },
  };
}

@Module({
  imports: [
    DiscoveryModule,
    BullModule.forRootAsync({
      inject: [Database],
      useFactory: queueOptions,
      extraOptions: { manualRegistration: true },
    }),
    BullModule.registerQueue(),
  ],
  providers: [Workers],
})
export class QueuesModule {}
