import { randomUUID } from 'node:crypto';
import type { Response } from 'express';
import type { Draft } from '#libs/answers/draft';
import type { ChatCompletion } from '#libs/contracts/chat';
import { sendEvent, startEventStream } from '#src/platform/http/event-stream';
import type { Problem } from '#src/platform/http/problem';
import { footnotes, inert } from './chat-text.js';
import { openAiError } from './openai-errors.filter.js';

/** One answer in OpenAI's shapes: whole, or as a stream that begins only when there is something to send. */
export class Completion {
  private readonly head: Pick<ChatCompletion, 'id' | 'created' | 'model'>;
  private streamed = '';

  constructor(
    private readonly response: Response,
    private readonly origin: string,
    model: string,
  ) {
    this.head = { id: `chatcmpl-${randomUUID()}`, created: Math.floor(Date.now() / 1000), model };
  }

  whole(answer: Draft): ChatCompletion {
    const content = inert(answer.answer) + footnotes(answer, this.origin);
    const message = { role: 'assistant', content, refusal: null } as const;
    const choices = [{ index: 0, message, logprobs: null, finish_reason: 'stop' as const }];
    return { ...this.head, object: 'chat.completion', choices, earmark: answer };
  }

  sendText(text: string): void {
    this.sendDelta({ content: inert(text, this.streamed) });
    this.streamed += text;
  }

  /** If the model broke off, what it wrote cannot be taken back, so the quoted answer follows it. */
  finishStream(answer: Draft): void {
    const continues = answer.answer.startsWith(this.streamed);
    this.sendText(continues ? answer.answer.slice(this.streamed.length) : `\n\n${answer.answer}`);
    this.sendDelta({ content: footnotes(answer, this.origin) });
    this.sendChunk({}, 'stop', { earmark: answer });
    this.response.end('data: [DONE]\n\n');
  }

  failStream(problem: Problem): void {
    sendEvent(this.response, { error: openAiError(problem) });
    this.response.end();
  }

  private sendDelta({ content }: { content: string }): void {
    if (!this.response.headersSent) {
      startEventStream(this.response);
      this.sendChunk({ role: 'assistant', content: '' }, null);
    }
    if (content) this.sendChunk({ content }, null);
  }

  private sendChunk(delta: object, finishReason: 'stop' | null, extra: object = {}): void {
    const choices = [{ index: 0, delta, logprobs: null, finish_reason: finishReason }];
    sendEvent(this.response, { ...this.head, object: 'chat.completion.chunk', choices, ...extra });
  }
}
