// The scaled suite: the tests in this folder, and every test that starts an Earmark, now on two servers and two workers.
//
//     bash .ci/with-services npm test -- --config test/scale/jest.config.js
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import base from '../../jest.config.js';

process.env.TEST_SCALED = '1';

const rootDir = fileURLToPath(new URL('../..', import.meta.url));
const endToEnd = readdirSync(join(rootDir, 'test'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts'))
  .filter((name) => {
    const source = readFileSync(join(rootDir, 'test', name), 'utf8');
    return source.includes('Earmark.start(') && !source.includes('scaled: false');
  });

export default {
  ...base,
  rootDir,
  testMatch: ['**/*.scaled.ts', ...endToEnd.map((name) => `<rootDir>/test/${name}`)],
  maxWorkers: 1,
};
