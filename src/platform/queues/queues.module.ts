import { BullModule } from '@nestjs/bullmq';
import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import type { ConnectionOptions, QueueOptions } from 'bullmq';
import { Settings } from '../config/settings.js';
import { Database } from '../database/database.js';
import { usePostgresBackend } from './postgres-backend.js';
import { Queues } from './queues.js';
import { Workers } from './workers.js';

async function connect({ REDIS_URL }: Settings, database: Database): Promise<ConnectionOptions> {
  if (!REDIS_URL) return usePostgresBackend(database);
  const { useRedisBackend } = await import('./redis-backend.js');
  return useRedisBackend(REDIS_URL, database);
}

async function queueOptions(settings: Settings, database: Database): Promise<QueueOptions> {
  return {
    connection: await connect(settings, database),
    prefix: 'earmark',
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
      inject: [Settings, Database],
      useFactory: queueOptions,
      extraOptions: { manualRegistration: true },
    }),
    BullModule.registerQueue(),
  ],
  providers: [Queues, Workers],
  exports: [Queues, Workers],
})
export class QueuesModule {}
