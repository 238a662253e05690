import { z } from 'zod';
import { Item } from '#libs/contracts/items';

export const link = z.string().describe('Opens Earmark at this place. Give it to the user when you cite it');

export const target = {
  itemId: z.uuid().optional().describe('Only this episode or document'),
  collectionId: z.uuid().optional().describe('Only this collection'),
};

export const cursor = z.string().max(8000).optional().describe('The `nextCursor` of the page before');

export const ItemBrief = Item.pick({
  id: true,
  collectionId: true,
  title: true,
  kind: true,
  status: true,
  language: true,
  durationSeconds: true,
  pageCount: true,
  publishedAt: true,
  summary: true,
}).extend({ link });
