import { Controller, UseFilters } from '@nestjs/common';
import { chatRoutes as routes } from '#libs/contracts/chat';
import { Links } from '#src/accounts/links';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { toProblem } from '#src/platform/http/to-problem';
import { Answerer } from '#src/query/answers/answerer';
import { ChatModels } from './chat-models.js';
import { Completion } from './completion.js';
import { OpenAiErrors } from './openai-errors.filter.js';
import { readMessages } from './read-messages.js';

@Controller()
@UseFilters(OpenAiErrors)
export class ChatController {
  constructor(
    private readonly models: ChatModels,
    private readonly answerer: Answerer,
    private readonly links: Links,
  ) {}

  @Route(routes.complete)
  async complete({
    caller,
    body,
    signal,
    request,
    response,
  }: Call<typeof routes.complete>): Reply<typeof routes.complete> {
    const { collectionId } = await this.models.require(caller.scope, body.model);
    const question = { ...readMessages(body.messages), collectionId };
    const completion = new Completion(response, this.links.originFor(request), body.model);
    const onText = body.stream ? (text: string) => completion.sendText(text) : undefined;
    try {
      const { answer } = await this.answerer.answer(caller.scope, question, { signal, onText });
      return body.stream ? completion.finishStream(answer) : completion.whole(answer);
    } catch (error) {
      if (signal.aborted) return undefined;
      if (!response.headersSent) throw error;
      return completion.failStream(toProblem(error));
    }
  }

  @Route(routes.models)
  async list({ caller }: Call<typeof routes.models>): Reply<typeof routes.models> {
    return { object: 'list', data: (await this.models.list(caller.scope)).map(({ model }) => model) };
  }

  @Route(routes.model)
  async get({ caller, params }: Call<typeof routes.model>): Reply<typeof routes.model> {
    return (await this.models.require(caller.scope, params.model)).model;
  }
}
