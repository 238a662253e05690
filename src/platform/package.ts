import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder with `package.json`, seen from `dist/src/platform`. */
export const PACKAGE_ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export const { version: VERSION } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as {
  version: string;
};
