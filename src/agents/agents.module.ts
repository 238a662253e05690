import { Module } from '@nestjs/common';
import { AccountsModule } from '#src/accounts/accounts.module';
import { LibraryModule } from '#src/library/library.module';
import { AnswersModule } from '#src/query/answers.module';
import { SearchModule } from '#src/query/search.module';
import { ChatModels } from './chat/chat-models.js';
import { ChatController } from './chat/chat.controller.js';
import { LibraryTools } from './mcp/library-tools.js';
import { McpController } from './mcp/mcp.controller.js';
import { QueryTools } from './mcp/query-tools.js';

@Module({
  imports: [AccountsModule, LibraryModule, SearchModule, AnswersModule],
  controllers: [ChatController, McpController],
  providers: [ChatModels, LibraryTools, QueryTools],
})
export class AgentsModule {}
