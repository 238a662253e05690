import { BullModule } from '@nestjs/bullmq';
import { Module } from '@nestjs/common';
import { LibraryModule } from '#src/library/library.module';
import { IngestionModule } from '../ingestion.module.js';
import { BatchIntake } from './batch-intake.js';
import { BATCH_QUEUE, BatchQueue } from './batch-queue.js';
import { BatchUploads } from './batch-uploads.js';
import { BatchProcessor } from './batch.processor.js';
import { BatchesController } from './batches.controller.js';
import { Batches } from './batches.js';

@Module({
  imports: [LibraryModule, IngestionModule, BullModule.registerQueue({ name: BATCH_QUEUE })],
  controllers: [BatchesController],
  providers: [Batches, BatchIntake, BatchUploads, BatchQueue, BatchProcessor],
})
export class BatchesModule {}
