import { z } from 'zod';

export const Title = z.string().trim().min(1).max(1000);

export const Language = z
  .string()
  .trim()
  .regex(/^[a-z]{2}([-_][a-z0-9-]+)?$/i, 'must be a two-letter language code, such as "en" or "de"')
  .transform((tag) => tag.slice(0, 2).toLowerCase())
  .describe('ISO 639-1');

export const DateOrTime = z
  .union(
    [z.iso.date(), z.iso.datetime({ offset: true })],
    'must be a date like 2026-03-14, or a time like 2026-03-14T09:30:00Z',
  )
  .transform((text) => new Date(text))
  .refine((date) => date.getUTCFullYear() >= 1, 'must be in the year 1 or later');

export const WebAddress = z.url({ protocol: /^https?$/, error: 'must be an http or https address' }).max(4000);

export const PageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(500).default(50),
  cursor: z.string().max(8000).optional().describe('The `nextCursor` of the page before'),
});
export type PageQuery = z.infer<typeof PageQuery>;

/** The fields that every list has beside its entries. */
export const PageInfo = z.object({ total: z.int(), nextCursor: z.string().nullable() });
export type PageInfo = z.infer<typeof PageInfo>;
