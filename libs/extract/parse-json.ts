import { ItemFailure } from '../contracts/item-failure.js';
import { normaliseLabel } from '../text/normalise.js';

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new ItemFailure('corrupt_file', `This is not valid JSON: ${normaliseLabel((error as SyntaxError).message)}.`);
  }
}
