import { z } from 'zod';
import { PageInfo, PageQuery } from './fields.js';
import { route } from './route.js';

export const Collection = z.object({
  id: z.uuid(),
  name: z.string(),
  description: z.string().nullable(),
  vocabulary: z.array(z.string()),
  isPublic: z.boolean(),
  hasCover: z.boolean(),
  itemCount: z.int(),
  createdAt: z.iso.datetime(),
});
export type Collection = z.infer<typeof Collection>;

export const CollectionName = z.string().trim().min(1).max(200);

export const NewCollection = z.object({
  name: CollectionName,
  description: z.string().trim().max(10_000).nullable().optional(),
  vocabulary: z
    .array(z.string().trim().min(1).max(100))
    .max(200)
    .optional()
    .describe('Names and brands whose spelling transcription should prefer'),
});
export type NewCollection = z.infer<typeof NewCollection>;

const tag = 'Collections';

export const collectionRoutes = {
  create: route({
    method: 'POST',
    path: '/collections',
    tag,
    summary: 'Create a collection: a show or a folder',
    access: 'write',
    body: NewCollection,
    status: 201,
    response: Collection,
  }),
  list: route({
    method: 'GET',
    path: '/collections',
    tag,
    summary: 'List collections by name',
    access: 'listen',
    query: PageQuery.extend({ name: z.string().max(200).optional().describe('The whole name, in any case') }),
    response: PageInfo.extend({ collections: z.array(Collection) }),
  }),
  get: route({
    method: 'GET',
    path: '/collections/:id',
    tag,
    summary: 'Get a collection',
    access: 'listen',
    response: Collection,
  }),
  update: route({
    method: 'PATCH',
    path: '/collections/:id',
    tag,
    summary: 'Change a collection',
    access: 'write',
    body: NewCollection.partial(),
    response: Collection,
  }),
  remove: route({
    method: 'DELETE',
    path: '/collections/:id',
    tag,
    summary: 'Delete a collection with all its items',
    access: 'delete',
  }),
  cover: route({
    method: 'GET',
    path: '/collections/:id/cover',
    tag,
    summary: "Get a collection's cover",
    access: 'listen',
    produces: ['image/jpeg'],
  }),
};
