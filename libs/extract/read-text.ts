import { readFile } from 'node:fs/promises';
import { cleanText } from '../text/clean.js';
import { decodeText } from '../text/decode.js';

export async function readText(path: string): Promise<string> {
  return cleanText(decodeText(await readFile(path)));
}
