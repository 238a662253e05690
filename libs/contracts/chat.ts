import { z } from 'zod';
import { Answer } from './ask.js';
import { route } from './route.js';

const ContentPart = z.object({ type: z.string(), text: z.string().optional() });

export const ChatMessage = z.object({
  role: z.string().describe('Only `user` and `assistant` messages are read'),
  content: z.union([z.string(), z.array(ContentPart)]).nullish(),
});
export type ChatMessage = z.infer<typeof ChatMessage>;

const ChatRequest = z.object({
  model: z.string().max(300).describe('`earmark` for the whole library, or the model of one collection'),
  messages: z.array(ChatMessage).min(1),
  stream: z.boolean().nullish(),
});

export const ChatCompletion = z.object({
  id: z.string(),
  object: z.literal('chat.completion'),
  created: z.int(),
  model: z.string(),
  choices: z.array(
    z.object({
      index: z.int(),
      message: z.object({ role: z.literal('assistant'), content: z.string(), refusal: z.null() }),
      logprobs: z.null(),
      finish_reason: z.literal('stop'),
    }),
  ),
  earmark: Answer.omit({ conversationId: true }).describe('The answer as data. In a stream, the last chunk has it'),
});
export type ChatCompletion = z.infer<typeof ChatCompletion>;

export const ChatModel = z.object({
  id: z.string(),
  object: z.literal('model'),
  created: z.int(),
  owned_by: z.string(),
  name: z.string(),
});
export type ChatModel = z.infer<typeof ChatModel>;

const compatible = { tag: 'OpenAI-compatible', access: 'read' } as const;

export const chatRoutes = {
  complete: route({
    ...compatible,
    method: 'POST',
    path: '/chat/completions',
    summary: 'Ask the library as if it were a chat model',
    description: 'The last user message is the question. Sampling options, tools and system messages are ignored.',
    body: ChatRequest,
    response: ChatCompletion,
    produces: ['text/event-stream'],
  }),
  models: route({
    ...compatible,
    method: 'GET',
    path: '/models',
    summary: 'List the library and its collections as models',
    response: z.object({ object: z.literal('list'), data: z.array(ChatModel) }),
  }),
  model: route({ ...compatible, method: 'GET', path: '/models/:model', summary: 'Get a model', response: ChatModel }),
};
