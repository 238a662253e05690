import { z } from 'zod';
import { route } from './route.js';

export const LocalModel = z.object({
  name: z.string(),
  job: z.string(),
  state: z
    .enum(['queued', 'waiting', 'downloading', 'preparing', 'ready', 'failed'])
    .describe('`waiting` is for another process that is fetching it. A failed one is tried again by itself'),
  progress: z.number().describe('Of the download, from 0 to 1'),
  error: z.string().nullable().describe('Why it failed. Only admins are told'),
});
export type LocalModel = z.infer<typeof LocalModel>;

export const localModelRoutes = {
  list: route({
    method: 'GET',
    path: '/local-models',
    tag: 'Activity',
    summary: 'List the models that this server runs itself, and how far each has been fetched',
    access: 'read',
    response: z.object({ models: z.array(LocalModel) }),
  }),
};
