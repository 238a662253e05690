import { z } from 'zod';
import { Chapter, Location } from './location.js';

export const MENTION_TYPES = ['website', 'book', 'person', 'product', 'organization', 'place', 'other'] as const;
export const MentionType = z.enum(MENTION_TYPES).describe('`product` covers tools and software too');
export type MentionType = z.infer<typeof MentionType>;

/** Words taken from an item as they stand, and where they are. */
export const Quote = Location.extend({ quote: z.string() });
export type Quote = z.infer<typeof Quote>;

export const Mention = z.object({
  name: z.string().describe('For a website, its address without the scheme'),
  type: MentionType,
  count: z.int(),
  recommended: z.boolean(),
  url: z.string().optional().describe('Set for a website; always http or https'),
  locations: z
    .array(Quote.extend({ recommended: z.boolean().optional() }))
    .describe('In the order spoken or written; at most 20, so `count` may be higher'),
});
export type Mention = z.infer<typeof Mention>;

export const Insights = z.object({
  summary: z.string().nullable(),
  mode: z.enum(['extractive', 'generated']).describe('Whether the summary is quoted or written by a model'),
  keyPoints: z.array(Quote).describe('The most telling sentences, in order, each with its location'),
  chapters: z
    .array(Chapter.extend({ quote: z.string().optional().describe('Its opening sentence') }))
    .describe("The publisher's if there are any; otherwise found, for a long item"),
  topics: z.array(z.string()),
  suggestedQuestions: z.array(z.string()),
});
export type Insights = z.infer<typeof Insights>;
