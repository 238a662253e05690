import { availableParallelism } from 'node:os';

// Tests import the compiled code (`#libs/…`, `#src/…`), so worker threads and child processes run what ships.
export default {
  roots: ['test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/test/browser/'],
  globalSetup: './test/support/pull-models.js',
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
  // Most of the work is in child processes, so Jest's default of leaving a core free would leave it idle.
  maxWorkers: Math.min(4, availableParallelism()),
  testTimeout: 180_000,
};
