import { z } from 'zod';
import { DateOrTime, PageInfo } from './fields.js';
import { ItemKind } from './items.js';
import { Location } from './location.js';
import { route } from './route.js';

export const SearchMode = z.enum(['hybrid', 'keyword', 'semantic']);
export type SearchMode = z.infer<typeof SearchMode>;

export const SearchQuery = z.object({
  q: z.string().trim().min(1).max(2000).describe('Words, `"an exact phrase"`, and `-word` or `-"a phrase"` to exclude'),
  mode: SearchMode.default('hybrid'),
  itemId: z.uuid().optional(),
  collectionId: z.uuid().optional(),
  kind: ItemKind.optional(),
  speaker: z.string().trim().min(1).max(200).optional().describe('The whole name, in any case'),
  after: DateOrTime.optional().describe('Published, or else added, at this time or later'),
  before: DateOrTime.optional().describe('Published, or else added, before this time'),
  group: z.enum(['item']).optional().describe('One hit for each item, its best, with `matches` for the rest'),
  maxMatches: z.coerce.number().int().min(0).max(100).default(20).describe('The most `matches` for one item'),
  prefix: z.stringbool().default(false).describe('Takes the last word as unfinished, for searching as one types'),
  limit: z.coerce.number().int().min(1).max(100).default(20),
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, 'this is not a `nextCursor` that a search gave')
    .optional()
    .describe('The `nextCursor` of the page before'),
});
export type SearchQuery = z.infer<typeof SearchQuery>;

export const Match = Location.extend({
  text: z.string().describe('The whole passage as plain text, and the next one too if a phrase runs on into it'),
  highlights: z.array(z.tuple([z.int(), z.int()])).describe('`[from, to]` in UTF-16 offsets into `text`'),
  at: Location.describe('Where the matching words are, or the passage if there are none: the place to open or play'),
  score: z.number().describe('Comparable only within one search'),
});
export type Match = z.infer<typeof Match>;

export const Hit = Match.extend({
  itemId: z.uuid(),
  collectionId: z.uuid(),
  kind: ItemKind,
  title: z.string(),
  titleHighlights: Match.shape.highlights.describe('Offsets into `title`'),
  publishedAt: z.iso.datetime().nullable(),
  durationSeconds: z.number().nullable(),
  pageCount: z.int().nullable(),
  matches: z.array(Match).optional().describe("With `group=item`: the item's next best passages, in their own order"),
  matchCount: z.int().optional().describe('With `group=item`: how many of its passages match, this one included'),
});
export type Hit = z.infer<typeof Hit>;

export const SearchResults = PageInfo.extend({
  hits: z.array(Hit),
  warnings: z.array(z.string()).describe('Says so when the search had to do with keywords alone'),
});
export type SearchResults = z.infer<typeof SearchResults>;

export const searchRoutes = {
  search: route({
    method: 'GET',
    path: '/search',
    tag: 'Search',
    summary: 'Search passages by their words, their meaning or both',
    access: 'listen',
    query: SearchQuery,
    response: SearchResults,
  }),
};
