import { z } from 'zod';
import { DateOrTime, Language, Title, WebAddress } from './fields.js';
import { Item } from './items.js';
import { route } from './route.js';

const Description = z.string().trim().max(20_000);
const Speaker = z.string().trim().min(1).max(200);
const SpeakerCount = z.coerce
  .number()
  .int()
  .min(1)
  .max(20)
  .describe('How many people speak in a recording; found unaided by default');

export const AddItemRequest = z.object({
  text: z.string().optional().describe('The content itself, in place of a file'),
  url: WebAddress.optional().describe('An episode, a document or a page to download, in place of a file'),
  title: Title.optional().describe("By default the file's own title, or else its name"),
  description: Description.optional(),
  collectionId: z.uuid().optional().describe('By default the collection named Uploads'),
  language: Language.optional(),
  publishedAt: DateOrTime.optional(),
  speakerCount: SpeakerCount.optional(),
});
export type AddItemRequest = z.infer<typeof AddItemRequest>;

export const ItemChanges = z.object({
  title: Title.optional(),
  description: Description.nullable().optional(),
  collectionId: z.uuid().optional(),
  language: Language.optional(),
  publishedAt: DateOrTime.nullable().optional(),
});
export type ItemChanges = z.infer<typeof ItemChanges>;

export const Corrections = z.object({
  segments: z
    .array(
      z.object({
        index: z.int32().min(0).describe("The segment's place in the content, from 0"),
        text: z.string().trim().min(1).max(100_000).optional(),
        speaker: Speaker.nullable().optional(),
      }),
    )
    .max(10_000)
    .default([]),
  speakers: z
    .array(z.object({ from: Speaker, to: Speaker }))
    .max(200)
    .default([])
    .describe('Renames speakers throughout. Those who end up with one name are merged'),
});
export type Corrections = z.infer<typeof Corrections>;

const tag = 'Items';

export const ingestionRoutes = {
  add: route({
    method: 'POST',
    path: '/items',
    tag,
    summary: 'Add a recording, a document, a text or an address',
    description: 'The item is stored durably before the reply, and processed in the background.',
    access: 'write',
    body: AddItemRequest,
    files: {
      file: { maxCount: 1, description: 'Its format is told from its bytes' },
      transcript: { maxCount: 1, description: "A recording's transcript, which spares transcribing it" },
    },
    status: 202,
    otherStatuses: { 200: 'The collection already holds this content under this title' },
    response: Item,
  }),
  update: route({
    method: 'PATCH',
    path: '/items/:id',
    tag,
    summary: 'Change an item',
    description: 'A new title or language has the item indexed again. It stays searchable meanwhile.',
    access: 'write',
    body: ItemChanges,
    response: Item,
  }),
  correct: route({
    method: 'PATCH',
    path: '/items/:id/content',
    tag,
    summary: 'Correct a transcript or rename its speakers',
    description: 'The item is indexed again, so search and answers follow.',
    access: 'write',
    body: Corrections,
    response: Item,
  }),
  findSpeakers: route({
    method: 'POST',
    path: '/items/:id/speakers',
    tag,
    summary: "Tell a recording's voices apart, without transcribing it again",
    description: 'Its words stay as they are. A name stays if it still fits one voice.',
    access: 'write',
    body: z.object({ speakerCount: SpeakerCount.optional() }),
    response: Item,
  }),
  retry: route({
    method: 'POST',
    path: '/items/:id/retry',
    tag,
    summary: 'Process an item again',
    description: 'It goes on from where it stopped. A ready item is indexed again.',
    access: 'write',
    body: z.object({
      fromStart: z.boolean().default(false).describe('Read or transcribe the file afresh, dropping any corrections'),
    }),
    response: Item,
  }),
  cancel: route({
    method: 'POST',
    path: '/items/:id/cancel',
    tag,
    summary: 'Stop processing an item',
    description: 'Finished work is kept for a retry. An item that has already ended is left as it is.',
    access: 'write',
    response: Item,
  }),
};
