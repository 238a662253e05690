import { z } from 'zod';

export const accountSettings = {
  EARMARK_API_KEY: z
    .string()
    .regex(/^[\x21-\x7e]+$/, 'must have only visible ASCII characters, and no spaces')
    .optional()
    .describe('An all-scopes key of the first workspace, valid for as long as it is set.'),
};
