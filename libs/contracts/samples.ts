import { z } from 'zod';
import { Item } from './items.js';
import { route } from './route.js';

export const sampleRoutes = {
  load: route({
    method: 'POST',
    path: '/samples',
    tag: 'Items',
    summary: 'Add the sample episodes and PDF',
    description: 'The show is made up and its voices are synthetic. Loading the samples again adds nothing.',
    access: 'write',
    status: 202,
    response: z.object({ collectionId: z.uuid(), items: z.array(Item) }),
  }),
};
