import { z } from 'zod';
import { PageInfo, PageQuery } from './fields.js';
import { MentionType } from './insights.js';
import { Location } from './location.js';
import { route } from './route.js';

export const MAX_QUESTION_LENGTH = 2000;

export const AskRequest = z.object({
  question: z.string().trim().min(1).max(MAX_QUESTION_LENGTH),
  itemId: z.uuid().optional(),
  collectionId: z.uuid().optional(),
  conversationId: z.uuid().optional().describe('Continues a conversation, in its scope unless another is given'),
  mode: z.literal('extractive').optional().describe('Asks for a quoted answer even when a chat model is configured'),
  stream: z.boolean().optional().describe("Answers with server-sent events, as the AI SDK's UI message stream"),
});
export type AskRequest = z.infer<typeof AskRequest>;

export const Citation = Location.extend({
  n: z.int().describe('The number in the marker, as in [1]'),
  itemId: z.uuid(),
  title: z.string(),
  quote: z.string().describe("The source's own words. The location is the quote's"),
  removed: z
    .boolean()
    .optional()
    .describe('In an earlier answer: the item has since been deleted, or is no longer open to you'),
});
export type Citation = z.infer<typeof Citation>;

export const Coverage = z
  .object({
    itemsRead: z.int(),
    itemsInScope: z.int(),
    wordsRead: z.int(),
    secondsRead: z.number().optional(),
    pagesRead: z.int().optional(),
    complete: z.boolean(),
  })
  .describe('How much was read, for a list or a summary');
export type Coverage = z.infer<typeof Coverage>;

export const ListEntry = z.object({
  name: z.string(),
  type: MentionType.optional(),
  url: z.string().optional(),
  recommended: z.boolean().optional(),
  citations: z.array(z.int()).describe('The `n` of each citation for this entry'),
});
export type ListEntry = z.infer<typeof ListEntry>;

export const Notice = z.object({
  code: z.enum([
    'model_unavailable',
    'citations_removed',
    'items_not_ready',
    'list_shortened',
    'best_effort_list',
    'closest_quotes',
    'models_pending',
    'item_chosen',
  ]),
  message: z.string(),
});
export type Notice = z.infer<typeof Notice>;

export const Answer = z.object({
  answered: z.boolean().describe('False when the sources do not say'),
  answer: z.string().describe('Plain text with markers such as [1]. A list has one entry a line, after "- "'),
  mode: z.enum(['extractive', 'generated']),
  citations: z.array(Citation),
  entries: z.array(ListEntry).optional().describe('The entries of a list, as data'),
  coverage: Coverage.optional(),
  notices: z.array(Notice).describe('What the reader should know about this answer'),
  conversationId: z.uuid(),
});
export type Answer = z.infer<typeof Answer>;

/** Sent in a stream as a `data-step` part. */
export const AnswerStep = z.object({ step: z.enum(['searching', 'reading', 'writing']), label: z.string() });
export type AnswerStep = z.infer<typeof AnswerStep>;

export const ConversationSummary = z.object({
  id: z.uuid(),
  title: z.string().describe('Its first question'),
  itemId: z.uuid().nullable(),
  collectionId: z.uuid().nullable(),
  createdAt: z.iso.datetime(),
  updatedAt: z.iso.datetime(),
});
export type ConversationSummary = z.infer<typeof ConversationSummary>;

export const Turn = Answer.omit({ conversationId: true }).extend({
  id: z.uuid(),
  question: z.string(),
  createdAt: z.iso.datetime(),
});
export type Turn = z.infer<typeof Turn>;

export const Conversation = ConversationSummary.extend({ turns: z.array(Turn) });
export type Conversation = z.infer<typeof Conversation>;

const tag = 'Answers';

export const askRoutes = {
  ask: route({
    method: 'POST',
    path: '/ask',
    tag,
    summary: 'Ask a question of an item, a collection or everything',
    description:
      'With `stream`, the parts are `data-step`, text, a `source-document` for each citation, and last `data-answer`, which holds the whole answer.',
    access: 'listen',
    body: AskRequest,
    response: Answer,
    produces: ['text/event-stream'],
  }),
};

export const conversationRoutes = {
  list: route({
    method: 'GET',
    path: '/conversations',
    tag,
    summary: 'List your conversations, the latest first',
    access: 'listen',
    query: PageQuery.extend({ itemId: z.uuid().optional(), collectionId: z.uuid().optional() }),
    response: PageInfo.extend({ conversations: z.array(ConversationSummary) }),
  }),
  get: route({
    method: 'GET',
    path: '/conversations/:id',
    tag,
    summary: 'Get one of your conversations',
    access: 'listen',
    response: Conversation,
  }),
  remove: route({
    method: 'DELETE',
    path: '/conversations/:id',
    tag,
    summary: 'Delete one of your conversations',
    access: 'listen',
  }),
};
