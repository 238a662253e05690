import { z } from 'zod';
import type { Chat, ChatMessage, ChatOptions } from '#libs/models/chat';
import type { Embedder } from '#libs/models/embedder';
import type { TranscribedPart, Transcriber } from '#libs/models/transcriber';
import type { Results } from './result-cache.js';

/** Results are saved after each group, so an outage in the middle of a long item loses little. */
const TEXTS_PER_GROUP = 64;

export function cachedEmbed(embed: Embedder['embed'], results: Results<Float32Array>): Embedder['embed'] {
  return async (texts, options) => {
    const distinct = [...new Set(texts)];
    const vectors = new Map<string, Float32Array | undefined>();
    for (let from = 0; from < distinct.length; from += TEXTS_PER_GROUP) {
      const group = distinct.slice(from, from + TEXTS_PER_GROUP);
      for (const [index, vector] of (await results.get(group)).entries()) vectors.set(group[index] ?? '', vector);
      const missing = group.filter((text) => !vectors.get(text));
      if (missing.length === 0) continue;
      const fresh = (await embed(missing, options)).map((vector, index) => [missing[index] ?? '', vector] as const);
      await results.put(fresh);
      for (const [text, vector] of fresh) vectors.set(text, vector);
    }
    return texts.flatMap((text) => vectors.get(text) ?? []);
  };
}

/** Each part is kept under the second at which it starts, so a run replays as many as there are and then goes on. */
export function cachedTranscriber(transcriber: Transcriber, results: Results<TranscribedPart>): Transcriber {
  return {
    async *transcribe(path, options) {
      const requestAt = (second: number): unknown => [second, options.vocabulary];
      let { resumeFrom = 0, language } = options;
      for (;;) {
        const [part] = await results.get([requestAt(resumeFrom)]);
        if (!part || part.until <= resumeFrom) break;
        yield part;
        resumeFrom = part.until;
        language ??= part.language;
      }
      for await (const part of transcriber.transcribe(path, { ...options, resumeFrom, language })) {
        await results.put([[requestAt(resumeFrom), part]]);
        resumeFrom = part.until;
        yield part;
      }
    },
  };
}

export function cachedChat(chat: Chat, results: Results<unknown>): Chat {
  return {
    model: chat.model,
    async *stream(messages, options) {
      const request = [messages, options.maxOutputTokens];
      const [known] = await results.get([request]);
      if (typeof known === 'string') {
        yield known;
        return;
      }
      let reply = '';
      for await (const piece of chat.stream(messages, options)) {
        reply += piece;
        yield piece;
      }
      await results.put([[request, reply]]);
    },
    async structured<Value>(messages: readonly ChatMessage[], schema: z.ZodType<Value>, options: ChatOptions) {
      const request = [messages, z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' })];
      const [known] = await results.get([request]);
      if (known !== undefined) return known as Value;
      const value = await chat.structured(messages, schema, options);
      await results.put([[request, value]]);
      return value;
    },
  };
}
