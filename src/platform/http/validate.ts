import type { z } from 'zod';
import { cleanText } from '#libs/text/clean';
import { Problem } from './problem.js';

const MAX_DEPTH = 32;
const MISTAKES_SHOWN = 5;

function clean(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return cleanText(value);
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_DEPTH) throw Problem.invalid(`The request is nested more than ${MAX_DEPTH} levels deep.`);
  if (Array.isArray(value)) return value.map((entry) => clean(entry, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([name, entry]) => [cleanText(name), clean(entry, depth + 1)]));
}

/** Cleans every string of what the database cannot store, then checks the whole against `schema`. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(clean(input, 0), {
    error: (issue) => (issue.code === 'invalid_type' && issue.input === undefined ? 'is required' : undefined),
  });
  if (result.success) return result.data;
  const mistakes = result.error.issues
    .slice(0, MISTAKES_SHOWN)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  throw Problem.invalid(`${mistakes.join('; ')}.`);
}
