import { z } from 'zod';

export function flag(): z.ZodType<boolean> {
  return z.stringbool('must be true or false');
}

export function wholeNumber(min: number, max?: number): z.ZodType<number> {
  const error =
    max === undefined ? `must be a whole number, ${min} or more` : `must be a whole number from ${min} to ${max}`;
  return z.coerce
    .number(error)
    .int(error)
    .min(min, error)
    .max(max ?? Number.MAX_SAFE_INTEGER, error);
}

export function address(...schemes: string[]): z.ZodType<string> {
  const starts = schemes.map((scheme) => `${scheme}://`);
  return z
    .string()
    .refine(
      (value) => starts.some((start) => value.startsWith(start)) && URL.canParse(value),
      `must be an address that starts with ${starts.join(' or ')}`,
    );
}

export function oneOf<const Values extends readonly [string, ...string[]]>(
  ...values: Values
): z.ZodType<Values[number]> {
  return z.enum(values, `must be one of ${values.join(', ')}`);
}

/** Something that is sent in an HTTP header. */
export function secret(): z.ZodType<string> {
  return z.string().regex(/^[\x21-\x7e]+$/, 'must have only visible ASCII characters, and no spaces');
}
