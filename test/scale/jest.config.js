// The scaled suite: the tests in this folder, and the end-to-end tests on two servers and two workers.
//
//     npm run test:scaled
//     npm run test:scaled -- --testMatch '**/search/search.test.ts'    # any other test that starts an Earmark
import { fileURLToPath } from 'node:url';
import base from '../../jest.config.js';

process.env.TEST_SCALED = '1';

export default {
  ...base,
  rootDir: fileURLToPath(new URL('../..', import.meta.url)),
  testMatch: ['**/*.scaled.ts', '**/e2e/*.test.ts'],
  // The command line's tests expect the embedded database's lock on the data folder.
  testPathIgnorePatterns: ['/e2e/cli.test.ts'],
  maxWorkers: 1,
};
