import { Module } from '@nestjs/common';
import { LibraryModule } from '#src/library/library.module';
import { IngestionModule } from '../ingestion.module.js';

@Module({ imports: [LibraryModule, IngestionModule] })
export class BatchesModule {}
