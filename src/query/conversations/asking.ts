import { Injectable } from '@nestjs/common';
import { unanswered } from '#libs/answers/draft';
import type { Answer, AskRequest } from '#libs/contracts/ask';
import type { Caller } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { type Answered, Answerer } from '../answers/answerer.js';
import type { Listener } from '../answers/inquiry.js';
import { Conversations } from './conversations.js';

/** Answers a question as one turn of a stored conversation. */
@Injectable()
export class Asking {
  constructor(
    private readonly answerer: Answerer,
    private readonly conversations: Conversations,
  ) {}

  async ask(caller: Caller, request: AskRequest, listener: Listener): Promise<Answer> {
    const { question, mode, conversationId } = request;
    const conversation = conversationId ? await this.conversations.require(caller, conversationId) : undefined;
    const history = conversation ? await this.conversations.history(caller, conversation) : [];
    const inherited = request.itemId || request.collectionId ? undefined : conversation;
    const target = {
      itemId: request.itemId ?? inherited?.itemId ?? undefined,
      collectionId: request.collectionId ?? inherited?.collectionId ?? undefined,
    };

    const { answer, standalone } = await this.answerer
      .answer(caller.scope, { question, mode, history, ...target }, listener)
      .catch((error: unknown): Answered => {
        if (!inherited || !(error instanceof Problem) || error.status !== 404) throw error;
        const gone = `The ${target.itemId ? 'item' : 'collection'} that this conversation is about has been removed.`;
        return { answer: unanswered(gone), standalone: question };
      });
    const id = await this.conversations.addTurn(caller, {
      conversationId: conversation?.id,
      ...target,
      question,
      standalone,
      answer,
    });
    return { ...answer, conversationId: id };
  }
}
