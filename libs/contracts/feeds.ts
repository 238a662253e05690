import { z } from 'zod';
import { PageInfo, PageQuery, WebAddress } from './fields.js';
import { Item } from './items.js';
import { route } from './route.js';

export const Feed = z.object({
  id: z.uuid(),
  url: z.string(),
  title: z.string(),
  collectionId: z.uuid(),
  processNew: z.boolean().describe('Whether new episodes are processed as they appear'),
  episodeCount: z.int(),
  checkedAt: z.iso.datetime().nullable().describe('Null until it has first been checked'),
  error: z.string().nullable().describe('Why the last check failed'),
  createdAt: z.iso.datetime(),
});
export type Feed = z.infer<typeof Feed>;

export const FeedEpisode = z.object({
  id: z.uuid(),
  guid: z.string(),
  title: z.string(),
  description: z.string().nullable().describe('Plain text'),
  url: z.string(),
  publishedAt: z.iso.datetime().nullable(),
  durationSeconds: z.number().nullable(),
  hasTranscript: z.boolean().describe('The publisher offers one'),
  item: Item.nullable().describe('Null while it is only listed'),
});
export type FeedEpisode = z.infer<typeof FeedEpisode>;

const backfill = z.coerce.number().int().min(0).max(100_000).describe('How many of the newest episodes to process');

export const NewFeed = z.object({
  url: WebAddress.describe('An RSS or Atom feed, or a page that links to one'),
  backfill: backfill.default(3),
  processNew: z.boolean().default(true),
  collectionId: z.uuid().optional().describe('By default the feed gets a collection of its own'),
});
export type NewFeed = z.infer<typeof NewFeed>;

export const OpmlResult = z.object({
  feeds: z.array(Feed),
  skipped: z.array(z.object({ url: z.string(), reason: z.string() })),
});
export type OpmlResult = z.infer<typeof OpmlResult>;

const tag = 'Feeds';

export const feedRoutes = {
  subscribe: route({
    method: 'POST',
    path: '/feeds',
    tag,
    summary: 'Follow a feed',
    description: 'Answers once the feed has been read.',
    access: 'write',
    body: NewFeed,
    status: 201,
    otherStatuses: { 200: 'It was already followed' },
    response: Feed,
  }),
  importOpml: route({
    method: 'POST',
    path: '/feeds/import',
    tag,
    summary: 'Follow every feed in an OPML file',
    description: 'The feeds are read in the background. One that cannot be read shows why in its `error`.',
    access: 'write',
    files: { file: { maxCount: 1, description: 'As podcast apps export it' } },
    body: z.object({ backfill: backfill.default(0) }),
    status: 202,
    response: OpmlResult,
  }),
  list: route({
    method: 'GET',
    path: '/feeds',
    tag,
    summary: 'List feeds by title',
    access: 'read',
    query: PageQuery.extend({ collectionId: z.uuid().optional() }),
    response: PageInfo.extend({ feeds: z.array(Feed) }),
  }),
  get: route({ method: 'GET', path: '/feeds/:id', tag, summary: 'Get a feed', access: 'read', response: Feed }),
  update: route({
    method: 'PATCH',
    path: '/feeds/:id',
    tag,
    summary: 'Change whether new episodes are processed',
    access: 'write',
    body: Feed.pick({ processNew: true }),
    response: Feed,
  }),
  unsubscribe: route({
    method: 'DELETE',
    path: '/feeds/:id',
    tag,
    summary: 'Stop following a feed, keeping its items',
    access: 'delete',
  }),
  refresh: route({
    method: 'POST',
    path: '/feeds/:id/refresh',
    tag,
    summary: 'Read a feed again now',
    access: 'write',
    response: Feed,
  }),
  episodes: route({
    method: 'GET',
    path: '/feeds/:id/episodes',
    tag,
    summary: "List a feed's episodes, processed or not, newest first",
    access: 'read',
    query: PageQuery.extend({ limit: PageQuery.shape.limit.unwrap().default(200) }),
    response: PageInfo.extend({ episodes: z.array(FeedEpisode) }),
  }),
  process: route({
    method: 'POST',
    path: '/feeds/:id/episodes/:episodeId/process',
    tag,
    summary: 'Process an episode that is only listed',
    access: 'write',
    status: 202,
    response: Item,
  }),
};
