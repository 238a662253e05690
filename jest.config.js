// Tests import the compiled code (`#libs/…`, `#src/…`), so worker threads and child processes run what ships.
export default {
  roots: ['test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/test/browser/'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }] },
  testTimeout: 180_000,
};
