import { z } from 'zod';

export const Location = z.object({
  start: z.number().optional().describe('Seconds from the start of the media'),
  end: z.number().optional(),
  page: z.int().optional().describe('Counted from 1, as a PDF viewer counts'),
  speaker: z.string().optional(),
  section: z.string().optional(),
});
export type Location = z.infer<typeof Location>;

/** What an extractor or a transcriber yields: a paragraph, a table row, a caption or a spoken sentence. */
export const Segment = Location.extend({ text: z.string() });
export type Segment = z.infer<typeof Segment>;

export const Chapter = Location.extend({ title: z.string() });
export type Chapter = z.infer<typeof Chapter>;
