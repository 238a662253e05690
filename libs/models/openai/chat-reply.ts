import { z } from 'zod';
import { ProviderError } from '../call.js';
import type { UsageFigures } from '../metered.js';
import { costOf } from './catalogue.js';
import { OUTAGE_WAIT_MS, unusableReply } from './failures.js';
import { ThinkFilter } from './think-filter.js';

const Usage = z
  .object({
    prompt_tokens: z.number(),
    completion_tokens: z.number(),
    prompt_tokens_details: z
      .object({ cached_tokens: z.number().nullish(), cache_write_tokens: z.number().nullish() })
      .nullish(),
    completion_tokens_details: z.object({ reasoning_tokens: z.number().nullish() }).nullish(),
  })
  .nullish()
  .catch(undefined);
const Message = z.object({
  content: z.string().nullish(),
  refusal: z.string().nullish(),
  reasoning: z.string().nullish(),
  reasoning_content: z.string().nullish(),
});
/** A whole completion or one chunk of a stream. */
const Completion = z.object({
  choices: z
    .array(z.object({ delta: Message.nullish(), message: Message.nullish(), finish_reason: z.string().nullish() }))
    .nullish(),
  usage: Usage,
  x_groq: z.object({ usage: Usage }).nullish(),
});

/** The model spent its whole limit on reasoning, and would do better with a higher one. */
export class ReasonedTooLong extends ProviderError {
  constructor() {
    super('The model used up its length limit on reasoning.', undefined);
  }
}

/** Follows one reply, whole or in chunks, and notes its usage. */
export class ChatReply {
  private readonly filter = new ThinkFilter();
  private finishReason: string | undefined;
  private reasoned = false;
  private refused = false;
  private empty = true;

  constructor(private readonly usage: UsageFigures) {}

  /** The text that this chunk adds. */
  read(chunk: unknown): string {
    const { choices, usage, x_groq } = Completion.parse(chunk);
    this.noteUsage(usage ?? x_groq?.usage);
    const [choice] = choices ?? [];
    const message = choice?.delta ?? choice?.message;
    this.finishReason ??= choice?.finish_reason || undefined;
    this.reasoned ||= Boolean(message?.reasoning || message?.reasoning_content);
    this.refused ||= Boolean(message?.refusal);
    const text = this.filter.push(message?.content ?? '');
    this.empty &&= text === '';
    return text;
  }

  /** The last of the text. Throws unless the model finished what it had to say. */
  finish(): string {
    const rest = this.filter.end();
    if (this.refused || this.finishReason === 'content_filter')
      throw new ProviderError('The model declined to reply.', undefined);
    // The SDK ends a broken or aborted stream as if nothing had happened.
    if (!this.finishReason) throw new ProviderError("The model service's reply broke off.", OUTAGE_WAIT_MS);
    if (this.finishReason === 'length') {
      if (this.reasoned || this.filter.sawReasoning) throw new ReasonedTooLong();
      throw new ProviderError("The model's reply was cut off at its length limit.", undefined);
    }
    if (this.empty && rest === '') throw unusableReply('it is empty');
    return rest;
  }

  private noteUsage(reported: z.infer<typeof Usage>): void {
    if (!reported) return;
    this.reasoned ||= Boolean(reported.completion_tokens_details?.reasoning_tokens);
    this.usage.inputTokens = reported.prompt_tokens;
    this.usage.outputTokens = reported.completion_tokens;
    const cache = reported.prompt_tokens_details;
    this.usage.costUsd = costOf(this.usage, {
      read: cache?.cached_tokens ?? 0,
      written: cache?.cache_write_tokens ?? 0,
    });
  }
}
