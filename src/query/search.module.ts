import { Module } from '@nestjs/common';
import { LibraryModule } from '#src/library/library.module';
import { ModelsModule } from '#src/models/models.module';
import { Indexer } from './indexing/indexer.js';

@Module({ imports: [LibraryModule, ModelsModule], providers: [Indexer], exports: [Indexer] })
export class SearchModule {}
