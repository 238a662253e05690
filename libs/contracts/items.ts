import { z } from 'zod';
import { PageInfo, PageQuery } from './fields.js';
import { ITEM_ERROR_CODES } from './item-failure.js';
import { Segment } from './location.js';
import { route } from './route.js';

export const ItemKind = z.enum(['episode', 'document']);
export type ItemKind = z.infer<typeof ItemKind>;

export const ItemStatus = z.enum(['queued', 'processing', 'ready', 'failed', 'cancelled']);
export type ItemStatus = z.infer<typeof ItemStatus>;

export const Stage = z.enum(['download', 'extract', 'transcribe', 'index']);
export type Stage = z.infer<typeof Stage>;

export const ItemError = z.object({ code: z.enum(ITEM_ERROR_CODES), message: z.string() });
export type ItemError = z.infer<typeof ItemError>;

export const Item = z.object({
  id: z.uuid(),
  collectionId: z.uuid(),
  title: z.string(),
  description: z.string().nullable(),
  kind: ItemKind,
  status: ItemStatus,
  stage: Stage.nullable().describe('The stage that it is in, waits for or stopped at; null once ready'),
  progress: z.number().describe('From 0 to 1, over all stages'),
  enriching: z.boolean().describe('It is ready, and slower models are still to improve its summary and mentions'),
  waitingFor: z.string().nullable().describe('Why a queued item is on hold, such as an outage of a hosted model'),
  error: ItemError.nullable(),
  warnings: z.array(z.string()),
  language: z.string().nullable().describe('ISO 639-1'),
  durationSeconds: z.number().nullable(),
  pageCount: z.int().nullable(),
  summary: z.string().nullable(),
  fileName: z.string().nullable(),
  mediaType: z.string().nullable().describe('Of the file as it was added'),
  sizeBytes: z.int().nullable(),
  sourceUrl: z
    .string()
    .optional()
    .describe('Where it was downloaded from. Given only when getting one item, and never to visitors'),
  hasAudio: z.boolean().describe('False for a transcript that came alone'),
  hasCover: z.boolean(),
  machineTranscript: z.boolean().describe('Its text came from speech recognition'),
  publishedAt: z.iso.datetime().nullable(),
  createdAt: z.iso.datetime(),
});
export type Item = z.infer<typeof Item>;

export const ItemListQuery = PageQuery.extend({
  collectionId: z.uuid().optional(),
  status: ItemStatus.optional(),
  kind: ItemKind.optional(),
  title: z.string().max(200).optional().describe('Part of the title, in any case'),
  sort: z.enum(['added', 'published', 'title', 'duration']).default('added'),
  order: z.enum(['asc', 'desc']).optional().describe('Titles rise by default, and the others fall'),
});
export type ItemListQuery = z.infer<typeof ItemListQuery>;

export const ContentFormat = z.enum(['json', 'txt', 'vtt', 'srt']);
export type ContentFormat = z.infer<typeof ContentFormat>;

export const Speaker = z.object({
  name: z.string().describe('As in the segments: a name, or `Speaker 1`, `Speaker 2`…'),
  seconds: z.number().nullable().describe('For how long they speak; null where the transcript does not say'),
  sample: Segment.describe('Something that they say, to know them by'),
  suggestion: z
    .object({ name: z.string(), itemId: z.uuid(), title: z.string() })
    .nullable()
    .describe('For a numbered speaker, the name that a like voice has in another item of the collection'),
});
export type Speaker = z.infer<typeof Speaker>;

const tag = 'Items';

export const itemRoutes = {
  list: route({
    method: 'GET',
    path: '/items',
    tag,
    summary: 'List items',
    access: 'listen',
    query: ItemListQuery,
    response: PageInfo.extend({ items: z.array(Item) }),
  }),
  get: route({ method: 'GET', path: '/items/:id', tag, summary: 'Get an item', access: 'listen', response: Item }),
  remove: route({
    method: 'DELETE',
    path: '/items/:id',
    tag,
    summary: 'Delete an item, in any state, with its files',
    access: 'delete',
  }),
  content: route({
    method: 'GET',
    path: '/items/:id/content',
    tag,
    summary: "Get an item's text, whole and in order",
    description: 'While a recording is being transcribed, this is the part finished so far.',
    access: 'listen',
    query: z.object({ format: ContentFormat.default('json') }),
    response: z.object({ segments: z.array(Segment) }),
    produces: ['text/plain', 'text/vtt', 'application/x-subrip'],
  }),
  speakers: route({
    method: 'GET',
    path: '/items/:id/speakers',
    tag,
    summary: 'List who speaks in an item, in the order in which they first do',
    access: 'read',
    response: z.object({ speakers: z.array(Speaker) }),
  }),
  media: route({
    method: 'GET',
    path: '/items/:id/media',
    tag,
    summary: 'Get the audio or the document',
    description: 'Honours `Range`. A recording that browsers cannot seek exactly comes as a copy that they can.',
    access: 'listen',
    query: z.object({ original: z.stringbool().default(false).describe('Download the file as it was added') }),
    otherStatuses: { 206: 'The range asked for' },
    produces: ['*/*'],
  }),
  cover: route({
    method: 'GET',
    path: '/items/:id/cover',
    tag,
    summary: "Get an item's cover",
    access: 'listen',
    produces: ['image/jpeg'],
  }),
};
