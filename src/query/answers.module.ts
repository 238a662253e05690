import { Module } from '@nestjs/common';
import { LibraryModule } from '#src/library/library.module';
import { ModelsModule } from '#src/models/models.module';
import { InsightsWriter } from './insights/insights-writer.js';
import { SearchModule } from './search.module.js';

@Module({
  imports: [LibraryModule, ModelsModule, SearchModule],
  providers: [InsightsWriter],
  exports: [InsightsWriter],
})
export class AnswersModule {}
