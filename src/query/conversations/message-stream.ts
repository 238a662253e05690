import { randomUUID } from 'node:crypto';
import type { Response } from 'express';
import type { Answer, AnswerStep } from '#libs/contracts/ask';
import { sendEvent, startEventStream } from '#src/platform/http/event-stream';

/** A model may read for minutes before it writes, and proxies close a connection that stays silent. */
const PING_INTERVAL_MS = 15_000;

/**
 * Writes an answer as the AI SDK's UI message stream. It starts with the first thing to say, so that a request that is
 * refused before then still gets its own status.
 */
export class MessageStream {
  hasStarted = false;
  private textParts = 0;
  /** What the open text part holds so far. */
  private written = '';

  constructor(private readonly response: Response) {}

  readonly step = (step: AnswerStep): void => {
    this.send({ type: 'data-step', data: step });
  };

  readonly text = (delta: string): void => {
    if (this.written === '') this.send({ type: 'text-start', id: String(++this.textParts) });
    this.written += delta;
    this.send({ type: 'text-delta', id: String(this.textParts), delta });
  };

  finish(answer: Answer): void {
    // Text cannot be taken back, so if the model broke off, the quoted answer follows as a part of its own.
    if (!answer.answer.startsWith(this.written)) this.endText();
    const rest = answer.answer.slice(this.written.length);
    if (rest) this.text(rest);
    this.endText();
    for (const { n, title } of answer.citations) {
      this.send({ type: 'source-document', sourceId: String(n), mediaType: 'text/plain', title });
    }
    this.send({ type: 'data-answer', data: answer });
    this.send({ type: 'finish', messageMetadata: { conversationId: answer.conversationId } });
    this.end();
  }

  fail(errorText: string): void {
    this.endText();
    this.send({ type: 'error', errorText });
    this.end();
  }

  private endText(): void {
    if (this.written !== '') this.send({ type: 'text-end', id: String(this.textParts) });
    this.written = '';
  }

  private start(): void {
    this.hasStarted = true;
    if (this.response.destroyed) return;
    startEventStream(this.response, { 'x-vercel-ai-ui-message-stream': 'v1' });
    sendEvent(this.response, { type: 'start', messageId: randomUUID() });
    const pings = setInterval(() => this.response.writableEnded || this.response.write(': ping\n\n'), PING_INTERVAL_MS);
    this.response.once('close', () => clearInterval(pings));
  }

  private send(part: object): void {
    if (!this.hasStarted) this.start();
    sendEvent(this.response, part);
  }

  private end(): void {
    this.response.end('data: [DONE]\n\n');
  }
}
