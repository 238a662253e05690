import { z } from 'zod';
import { CLOCK, parseClock } from './clock.js';

const WRITTEN_TIME = new RegExp(String.raw`^(?:${CLOCK}|\d+(?:\.\d+)?)$`);

/** Seconds. Publishers also write them as strings, and as clock times. Anything else counts as no time. */
export const JsonTime = z
  .union([z.number().nonnegative(), z.string().trim().regex(WRITTEN_TIME).transform(parseClock)])
  .optional()
  .catch(undefined);
