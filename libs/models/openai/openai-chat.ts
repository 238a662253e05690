import type { z } from 'zod';
import { ProviderError } from '../call.js';
import type { Chat, ChatMessage, ChatOptions } from '../chat.js';
import { DEFAULT_CHAT_MODEL } from './catalogue.js';
import { ChatReply, ReasonedTooLong } from './chat-reply.js';
import { corrected, type Dialect, guessDialect, parametersOf } from './dialect.js';
import { complaintIn, isTransient, unusableReply } from './failures.js';
import { JsonReply } from './json-reply.js';
import type { Attempt, OpenAiService } from './service.js';

export interface OpenAiChatOptions {
  model?: string;
  /** Asked when the model fails before it has said anything. */
  fallbackModel?: string;
}

export class OpenAiChat implements Chat {
  readonly model: string;
  private readonly fallback: Chat | undefined;
  private dialect: Dialect;

  constructor(
    private readonly service: OpenAiService,
    { model = DEFAULT_CHAT_MODEL, fallbackModel }: OpenAiChatOptions = {},
  ) {
    this.model = model;
    this.dialect = guessDialect(model);
    if (fallbackModel && fallbackModel !== model) this.fallback = new OpenAiChat(service, { model: fallbackModel });
  }

  async *stream(messages: readonly ChatMessage[], options: ChatOptions): AsyncGenerator<string> {
    let started = false;
    try {
      for await (const text of this.negotiate(options, (attempt, dialect) =>
        this.write(attempt, dialect, messages, options),
      )) {
        started = true;
        yield text;
      }
    } catch (error) {
      if (started || !this.fallback || !(error instanceof ProviderError)) throw error;
      try {
        yield* this.fallback.stream(messages, options);
      } catch (fallbackError) {
        throw moreHopeful(error, fallbackError);
      }
    }
  }

  async structured<T>(messages: readonly ChatMessage[], schema: z.ZodType<T>, options: ChatOptions): Promise<T> {
    try {
      return await this.askTwice(messages, new JsonReply(schema), options);
    } catch (error) {
      if (!this.fallback || !(error instanceof ProviderError)) throw error;
      return this.fallback.structured(messages, schema, options).catch((fallbackError: unknown) => {
        throw moreHopeful(error, fallbackError);
      });
    }
  }

  shutdownDate(): Promise<string | undefined> {
    return this.service.shutdownDate(this.model);
  }

  /** A reply of the wrong shape is put back to the model once, with what is wrong with it. */
  private async askTwice<T>(messages: readonly ChatMessage[], shape: JsonReply<T>, options: ChatOptions): Promise<T> {
    const ask = async (conversation: readonly ChatMessage[]): Promise<string> => {
      let reply = '';
      const pieces = this.negotiate(options, (attempt, dialect) =>
        this.writeJson(attempt, dialect, conversation, shape, options),
      );
      for await (const piece of pieces) reply += piece;
      return reply;
    };
    const reply = await ask(messages);
    const first = shape.read(reply);
    if ('value' in first) return first.value;
    const correction = `That reply cannot be used.\n${first.problem}\n${describeShape(shape)}`;
    const second = shape.read(
      await ask([...messages, { role: 'assistant', content: reply }, { role: 'user', content: correction }]),
    );
    if ('value' in second) return second.value;
    throw unusableReply('it does not have the shape that was asked for', new Error(second.problem));
  }

  /** Asks again in another dialect for as long as the failures teach something, and remembers the lesson. */
  private async *negotiate(
    options: ChatOptions,
    request: (attempt: Attempt, dialect: Dialect) => AsyncIterable<string>,
  ): AsyncGenerator<string> {
    let started = false;
    for (let dialect = this.dialect; ; dialect = this.dialect) {
      try {
        for await (const text of this.service.stream(this.model, options, (attempt) => request(attempt, dialect))) {
          started = true;
          yield text;
        }
        return;
      } catch (error) {
        const needsRoom = error instanceof ReasonedTooLong && !dialect.reasons;
        const lesson = needsRoom ? { ...dialect, reasons: true } : corrected(dialect, complaintIn(error) ?? '');
        // A call running beside this one may have learnt it already, and more besides.
        if (lesson && this.dialect === dialect) this.dialect = lesson;
        if (!lesson || started) throw error;
      }
    }
  }

  private async *write(
    attempt: Attempt,
    dialect: Dialect,
    messages: readonly ChatMessage[],
    options: ChatOptions,
  ): AsyncGenerator<string> {
    const chunks = await attempt.client.chat.completions.create(
      {
        ...parametersOf(dialect, options.maxOutputTokens),
        model: this.model,
        messages: [...messages],
        stream: true,
        stream_options: dialect.streamUsage ? { include_usage: true } : undefined,
      },
      { signal: attempt.signal },
    );
    const reply = new ChatReply(attempt.usage);
    for await (const chunk of chunks) {
      attempt.heard();
      const text = reply.read(chunk);
      if (text) yield text;
    }
    const rest = reply.finish();
    if (rest) yield rest;
  }

  /** Not streamed: some servers cannot stream in their JSON modes. */
  private async *writeJson(
    attempt: Attempt,
    dialect: Dialect,
    messages: readonly ChatMessage[],
    shape: JsonReply<unknown>,
    options: ChatOptions,
  ): AsyncGenerator<string> {
    const [mode] = dialect.jsonModes;
    const strict = {
      type: 'json_schema',
      json_schema: { name: 'reply', strict: true, schema: shape.jsonSchema },
    } as const;
    const completion = await attempt.client.chat.completions.create(
      {
        ...parametersOf(dialect, options.maxOutputTokens),
        model: this.model,
        messages: mode === 'json_schema' ? [...messages] : withInstruction(messages, describeShape(shape)),
        response_format: mode === 'json_schema' ? strict : mode && { type: mode },
      },
      { signal: attempt.signal },
    );
    if (!Array.isArray(completion.choices)) throw unusableReply('it is not in the OpenAI format');
    const reply = new ChatReply(attempt.usage);
    yield reply.read(completion) + reply.finish();
  }
}

function describeShape({ jsonSchema }: JsonReply<unknown>): string {
  return `Reply with nothing but JSON that fits this JSON Schema: ${JSON.stringify(jsonSchema)}`;
}

/** Many chat templates allow only one system message, at the start. */
function withInstruction(messages: readonly ChatMessage[], instruction: string): ChatMessage[] {
  const [first, ...rest] = messages;
  if (first?.role !== 'system') return [{ role: 'system', content: instruction }, ...messages];
  return [{ role: 'system', content: `${first.content}\n\n${instruction}` }, ...rest];
}

/** When both models fail, a job should wait if either of them may come back. */
function moreHopeful(first: ProviderError, second: unknown): unknown {
  return second instanceof ProviderError && !isTransient(second) ? first : second;
}
