import { Controller } from '@nestjs/common';
import { conversationRoutes as routes } from '#libs/contracts/ask';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Conversations } from './conversations.js';

@Controller()
export class ConversationsController {
  constructor(private readonly conversations: Conversations) {}

  @Route(routes.list)
  list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    return this.conversations.list(caller, query);
  }

  @Route(routes.get)
  get({ caller, params }: Call<typeof routes.get>): Reply<typeof routes.get> {
    return this.conversations.get(caller, params.id);
  }

  @Route(routes.remove)
  remove({ caller, params }: Call<typeof routes.remove>): Reply<typeof routes.remove> {
    return this.conversations.remove(caller, params.id);
  }
}
