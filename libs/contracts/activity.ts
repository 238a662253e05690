import { z } from 'zod';
import { PageInfo, PageQuery } from './fields.js';
import { Item, ItemError, Stage } from './items.js';
import { route } from './route.js';

export const ItemEvent = Item.pick({ id: true, collectionId: true, status: true, stage: true, progress: true }).extend({
  change: z.enum(['added', 'updated', 'removed']),
});
export type ItemEvent = z.infer<typeof ItemEvent>;

export const ActivityEntry = z.object({
  type: z.enum(['added', 'ready', 'failed', 'cancelled']),
  at: z.iso.datetime(),
  itemId: z.uuid(),
  collectionId: z.uuid(),
  title: z.string(),
  error: ItemError.nullable(),
});
export type ActivityEntry = z.infer<typeof ActivityEntry>;

export const QueueState = z.object({
  stages: z.array(z.object({ stage: Stage, queued: z.int(), processing: z.int() })),
});
export type QueueState = z.infer<typeof QueueState>;

const tag = 'Activity';

export const activityRoutes = {
  list: route({
    method: 'GET',
    path: '/activity',
    tag,
    summary: 'List what was added, finished or failed, newest first',
    access: 'read',
    query: PageQuery.extend({ type: ActivityEntry.shape.type.optional() }),
    response: PageInfo.extend({ entries: z.array(ActivityEntry) }),
  }),
  queue: route({
    method: 'GET',
    path: '/queue',
    tag,
    summary: "Count the workspace's items at each stage",
    access: 'read',
    response: QueueState,
  }),
  events: route({
    method: 'GET',
    path: '/events',
    tag,
    summary: 'Follow items as they change',
    description:
      'Server-sent events named `item`, whose data is `{ change, id, collectionId, status, stage, progress }`, and a ' +
      '`ping` every 15 seconds. Nothing is replayed: after connecting again, fetch what you show.',
    access: 'read',
    produces: ['text/event-stream'],
  }),
};
