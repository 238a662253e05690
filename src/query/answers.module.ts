import { Module } from '@nestjs/common';
import { LibraryModule } from '#src/library/library.module';
import { ModelsModule } from '#src/models/models.module';
import { UsageModule } from '#src/usage/usage.module';
import { Answerer } from './answers/answerer.js';
import { ListAnswers } from './answers/list-answers.js';
import { MentionAnswers } from './answers/mention-answers.js';
import { NamedItems } from './answers/named-items.js';
import { PassageAnswers } from './answers/passage-answers.js';
import { QuestionQueue } from './answers/question-queue.js';
import { Shelf } from './answers/shelf.js';
import { Sources } from './answers/sources.js';
import { SummaryAnswers } from './answers/summary-answers.js';
import { Weighing } from './answers/weighing.js';
import { AskController } from './conversations/ask.controller.js';
import { Asking } from './conversations/asking.js';
import { ConversationsController } from './conversations/conversations.controller.js';
import { Conversations } from './conversations/conversations.js';
import { Enricher } from './insights/enricher.js';
import { Enrichments } from './insights/enrichments.js';
import { InsightsStore } from './insights/insights-store.js';
import { InsightsWriter } from './insights/insights-writer.js';
import { InsightsController } from './insights/insights.controller.js';
import { ItemInsights } from './insights/item-insights.js';
import { ItemTexts } from './insights/item-texts.js';
import { Writers } from './insights/writers.js';
import { SearchModule } from './search.module.js';
import { SimilarItems } from './similar/similar-items.js';
import { SimilarController } from './similar/similar.controller.js';

@Module({
  imports: [LibraryModule, ModelsModule, SearchModule, UsageModule],
  controllers: [AskController, ConversationsController, InsightsController, SimilarController],
  providers: [
    Writers,
    ItemTexts,
    InsightsStore,
    InsightsWriter,
    Enrichments,
    Enricher,
    ItemInsights,
    SimilarItems,
    Shelf,
    Sources,
    NamedItems,
    QuestionQueue,
    Weighing,
    PassageAnswers,
    ListAnswers,
    MentionAnswers,
    SummaryAnswers,
    Answerer,
    Conversations,
    Asking,
  ],
  exports: [InsightsWriter, ItemInsights, SimilarItems, Answerer],
})
export class AnswersModule {}
