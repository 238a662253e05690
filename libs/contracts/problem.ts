import { z } from 'zod';

/** An error, sent as `application/problem+json` (RFC 9457). */
export const ProblemDetails = z.object({
  title: z.string(),
  status: z.int(),
  code: z.string().describe('Stable, for programs'),
  detail: z.string().describe('What went wrong and what to do, for people'),
  traceId: z.string().describe("Finds this request in the server's log"),
});
export type ProblemDetails = z.infer<typeof ProblemDetails>;
