import { type DynamicModule, Module } from '@nestjs/common';
import { AccountsModule } from './accounts/accounts.module.js';
import { AgentsModule } from './agents/agents.module.js';
import { BatchesModule } from './ingestion/batches/batches.module.js';
import { FeedsModule } from './ingestion/feeds/feeds.module.js';
import { IngestionModule } from './ingestion/ingestion.module.js';
import { LibraryModule } from './library/library.module.js';
import { type Foundation, PlatformModule } from './platform/platform.module.js';
import { AnswersModule } from './query/answers.module.js';
import { SearchModule } from './query/search.module.js';

/** Servers and workers are built from the same modules. They differ in their role, and in whether they listen. */
@Module({
  imports: [
    AccountsModule,
    LibraryModule,
    IngestionModule,
    BatchesModule,
    FeedsModule,
    SearchModule,
    AnswersModule,
    AgentsModule,
  ],
})
export class AppModule {
  static on(foundation: Foundation): DynamicModule {
    return { module: AppModule, imports: [PlatformModule.on(foundation)] };
  }
}
