// The fault harness. FAULT_KILLS sets its length and FAULT_SEED its choices:
//
//     FAULT_KILLS=50 npm test -- --config test/faults/jest.config.js
import { fileURLToPath } from 'node:url';
import base from '../../jest.config.js';

export default {
  ...base,
  rootDir: fileURLToPath(new URL('../..', import.meta.url)),
  testMatch: ['**/*.faults.ts'],
  testTimeout: 600_000 + Number(process.env.FAULT_KILLS ?? 0) * 60_000,
};
