import { z } from 'zod';
import { Item } from './items.js';
import { Chapter, Location } from './location.js';
import { route } from './route.js';

export const MENTION_TYPES = ['website', 'book', 'person', 'product', 'organization', 'place', 'other'] as const;
export const MentionType = z.enum(MENTION_TYPES).describe('`product` covers tools and software too');
export type MentionType = z.infer<typeof MentionType>;

/** Words taken from an item as they stand, and where they are. */
export const Quote = Location.extend({ quote: z.string() });
export type Quote = z.infer<typeof Quote>;

export const Stance = z.enum(['praised', 'criticised', 'neutral']);
export type Stance = z.infer<typeof Stance>;

export const Opinion = Quote.extend({ stance: Stance.exclude(['neutral']) });
export type Opinion = z.infer<typeof Opinion>;

export const Mention = z.object({
  name: z.string().describe('For the type `website`, its address without the scheme'),
  type: MentionType,
  count: z.int(),
  recommended: z.boolean(),
  site: z.boolean().describe('It can be visited on the web: the type `website`, and sites that are only named'),
  url: z
    .string()
    .optional()
    .describe('Set for the type `website`, and for whatever the item or its show notes link to; always http or https'),
  stance: Stance.describe('Neutral when no opinion is given, or opinions are divided or unclear'),
  opinions: z
    .array(Opinion)
    .describe('The sentences that show the stance, in order; at most three for and three against'),
  locations: z
    .array(Quote.extend({ recommended: z.boolean().optional() }))
    .describe('In the order spoken or written; at most 20, so `count` may be higher'),
});
export type Mention = z.infer<typeof Mention>;

export const MentionFilter = z.object({
  type: MentionType.optional(),
  recommended: z.stringbool().optional(),
  site: z.stringbool().optional(),
  stance: Stance.optional(),
});
export type MentionFilter = z.infer<typeof MentionFilter>;

export const Insights = z.object({
  summary: z.string().nullable().describe('A quoted one may open with who talks about what, and then a blank line'),
  mode: z.enum(['extractive', 'generated']).describe('Whether the summary is quoted or written by a model'),
  keyPoints: z.array(Quote).describe('The most telling sentences, in order, each with its location'),
  chapters: z
    .array(Chapter.extend({ quote: z.string().optional().describe('Its opening sentence') }))
    .describe("The publisher's if there are any; otherwise found, for a long item"),
  topics: z.array(z.string()),
  suggestedQuestions: z.array(z.string()),
});
export type Insights = z.infer<typeof Insights>;

const SharedPassage = Location.extend({ itemId: z.uuid(), text: z.string() });
export type SharedPassage = z.infer<typeof SharedPassage>;

export const SimilarItem = z.object({
  item: Item,
  score: z.number().describe('From 0 to 1. It orders one list, and is not comparable between lists'),
  sharedTopics: z.array(z.string()),
  passage: SharedPassage.nullable().describe('From this item, on the shared topics'),
  likedPassage: SharedPassage.nullable().describe('On the same topics, from the liked item that it is most like'),
  quote: Quote.nullable().describe('The sentence of `passage` that has most on the shared topics'),
  likedQuote: Quote.nullable().describe('The same of `likedPassage`'),
});
export type SimilarItem = z.infer<typeof SimilarItem>;

const SimilarItems = z.object({ items: z.array(SimilarItem) });
const SimilarQuery = z.object({
  limit: z.coerce.number().int().min(1).max(30).default(3),
  collectionId: z.uuid().optional().describe('Where to look; everywhere by default'),
});
export type SimilarQuery = z.infer<typeof SimilarQuery>;

const tag = 'Insights';

export const insightRoutes = {
  insights: route({
    method: 'GET',
    path: '/items/:id/insights',
    tag,
    summary: "Get an item's summary, chapters, topics and suggested questions",
    description: 'The lists are empty until the item is ready.',
    access: 'listen',
    response: Insights,
  }),
  mentions: route({
    method: 'GET',
    path: '/items/:id/mentions',
    tag,
    summary: 'List what an item mentions, most notable first',
    access: 'listen',
    query: MentionFilter,
    response: z.object({ mentions: z.array(Mention) }),
  }),
  similar: route({
    method: 'GET',
    path: '/items/:id/similar',
    tag,
    summary: 'Find items like this one',
    access: 'listen',
    query: SimilarQuery,
    response: SimilarItems,
  }),
  recommend: route({
    method: 'POST',
    path: '/recommendations',
    tag,
    summary: 'Find items like several that you liked',
    access: 'listen',
    body: SimilarQuery.extend({ itemIds: z.array(z.uuid()).min(1).max(20) }),
    response: SimilarItems,
  }),
};
