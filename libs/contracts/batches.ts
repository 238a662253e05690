import { z } from 'zod';
import { Language, PageInfo, PageQuery } from './fields.js';
import { route } from './route.js';

export const MAX_BATCH_ROWS = 10_000;

/** What a CSV list can say about an item. */
export const ListField = z.enum([
  'title',
  'file',
  'url',
  'transcript',
  'collection',
  'date',
  'language',
  'description',
]);
export type ListField = z.infer<typeof ListField>;

export const ColumnMapping = z.partialRecord(ListField, z.string().max(500).nullable());
export type ColumnMapping = z.infer<typeof ColumnMapping>;

export const DateOrder = z.enum(['day-first', 'month-first']);
export type DateOrder = z.infer<typeof DateOrder>;

/** A form's fields are all text, so the mapping comes as JSON. */
const MappingField = z
  .string()
  .transform((text, context): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      context.addIssue({ code: 'custom', message: 'must be JSON, such as {"title": "Episode name"}' });
      return z.NEVER;
    }
  })
  .pipe(ColumnMapping);

export const BatchRequest = z.object({
  name: z.string().trim().min(1).max(200).optional().describe('By default the name of its list or its first file'),
  collectionId: z.uuid().optional().describe('For rows that name no collection. By default the one named Uploads'),
  language: Language.optional().describe('For rows that name no language'),
  list: z.string().max(1000).optional().describe('Which file is the CSV list, or "none". Found by itself if left out'),
  mapping: MappingField.optional().describe(
    'JSON from field to column name, such as {"title": "Episode name"}; null leaves a field out. Other fields are matched by name',
  ),
  dateOrder: DateOrder.optional().describe('How to read a date such as 01/02/2026'),
  encoding: z.string().max(40).optional().describe("The list's encoding, for when it cannot be told from its bytes"),
});
export type BatchRequest = z.infer<typeof BatchRequest>;

export const RowError = z.object({
  code: z.string().describe("`invalid_row`, `missing_file`, or one of an item's error codes"),
  message: z.string(),
});
export type RowError = z.infer<typeof RowError>;

export const PlannedRow = z.object({
  row: z.int().describe('Its row in the list as a spreadsheet numbers it, or else its place among the files'),
  title: z.string().nullable(),
  file: z.string().nullable(),
  url: z.string().nullable(),
  transcript: z.string().nullable(),
  collection: z.string().nullable(),
  date: z.string().nullable().describe('In ISO 8601, or as it was typed if it could not be read'),
  language: z.string().nullable(),
  description: z.string().nullable(),
  error: RowError.nullable(),
});
export type PlannedRow = z.infer<typeof PlannedRow>;

export const BatchRow = PlannedRow.extend({
  status: z
    .enum(['queued', 'processing', 'ready', 'failed', 'cancelled', 'removed'])
    .describe('`removed` when its item has since been deleted'),
  itemId: z.uuid().nullable(),
  duplicate: z.boolean().describe('The collection already held this item, so nothing was added'),
});
export type BatchRow = z.infer<typeof BatchRow>;

export const SkippedFile = z.object({ file: z.string(), reason: z.string() });
export type SkippedFile = z.infer<typeof SkippedFile>;

export const BatchSummary = z.object({
  id: z.uuid(),
  name: z.string(),
  status: z.enum(['processing', 'finished']),
  progress: z.number().describe('From 0 to 1'),
  total: z.int(),
  pending: z.int().describe('Rows that are queued or processing'),
  ready: z.int(),
  failed: z.int(),
  cancelled: z.int(),
  removed: z.int(),
  duplicates: z.int().describe('These are also counted under their status'),
  createdAt: z.iso.datetime(),
});
export type BatchSummary = z.infer<typeof BatchSummary>;

export const Batch = BatchSummary.extend({
  rows: z.array(BatchRow),
  skipped: z.array(SkippedFile).describe('Files that were sent and belong to no row'),
});
export type Batch = z.infer<typeof Batch>;

export const BatchPreview = z.object({
  list: z
    .object({
      file: z.string(),
      columns: z.array(z.string()).describe('The names in its header'),
      mapping: ColumnMapping.describe('The column that each field is taken from'),
    })
    .nullable(),
  problem: z.string().nullable().describe('Why the batch would be refused, such as a list with no column for files'),
  total: z.int(),
  failed: z.int(),
  rows: z.array(PlannedRow),
  skipped: z.array(SkippedFile),
});
export type BatchPreview = z.infer<typeof BatchPreview>;

export const RowChoice = z.enum(['all', 'failed', 'none']);
export type RowChoice = z.infer<typeof RowChoice>;

const tag = 'Batches';
const files = {
  files: { maxCount: MAX_BATCH_ROWS, description: 'Recordings, documents, ZIP archives, and at most one CSV list' },
};

export const batchRoutes = {
  create: route({
    method: 'POST',
    path: '/batches',
    tag,
    summary: 'Add many files, a ZIP archive or a CSV list',
    description: 'The batch is stored durably before the reply. A bad row fails alone. Sending it again adds nothing.',
    access: 'write',
    body: BatchRequest,
    files,
    status: 202,
    response: BatchSummary,
  }),
  preview: route({
    method: 'POST',
    path: '/batches/preview',
    tag,
    summary: 'Show what a batch would add, and add nothing',
    description: 'Only lists, archives and the openings of transcripts are read, so other files may be sent empty.',
    access: 'write',
    body: BatchRequest,
    files,
    response: BatchPreview,
  }),
  list: route({
    method: 'GET',
    path: '/batches',
    tag,
    summary: 'List batches, newest first',
    access: 'read',
    query: PageQuery,
    response: PageInfo.extend({ batches: z.array(BatchSummary) }),
  }),
  get: route({
    method: 'GET',
    path: '/batches/:id',
    tag,
    summary: "Get a batch's progress and the result of each row",
    access: 'read',
    query: z.object({ rows: RowChoice.default('all').describe('Which rows to include') }),
    response: Batch,
  }),
  failures: route({
    method: 'GET',
    path: '/batches/:id/failures',
    tag,
    summary: 'Get the failed rows as CSV',
    description: 'It is safe to open in a spreadsheet, and once mended it can be sent as a new list.',
    access: 'read',
    produces: ['text/csv'],
  }),
  retry: route({
    method: 'POST',
    path: '/batches/:id/retry',
    tag,
    summary: 'Try the failed and the cancelled rows again',
    description: 'Rows with a mistake in the list stay failed.',
    access: 'write',
    response: BatchSummary,
  }),
  cancel: route({
    method: 'POST',
    path: '/batches/:id/cancel',
    tag,
    summary: 'Cancel the rows that have not finished',
    access: 'write',
    response: BatchSummary,
  }),
  remove: route({
    method: 'DELETE',
    path: '/batches/:id',
    tag,
    summary: "Delete a batch's record",
    description: 'Its items stay. Rows that have not yet become items are dropped.',
    access: 'delete',
  }),
};
