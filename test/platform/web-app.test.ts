import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import express from 'express';
import { securityHeaders } from '#src/platform/http/security-headers';
import { webApp } from '#src/platform/http/web-app';

const PAGE = '<!doctype html><title>Earmark</title>';
const SCRIPT = 'console.log("earmark");';
const PASSED_ON = 418;

// Global packages are often installed under a folder such as ~/.nvm, which file servers treat as hidden.
const root = mkdtempSync(join(tmpdir(), '.earmark-web-'));
let server: Server;

const request = (path: string, init?: RequestInit) =>
  fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`, init);

beforeAll(async () => {
  mkdirSync(join(root, 'assets'));
  writeFileSync(join(root, 'index.html'), PAGE);
  writeFileSync(join(root, 'assets', 'app-1a2b.js'), SCRIPT);
  writeFileSync(join(root, 'assets', 'app-1a2b.js.br'), brotliCompressSync(SCRIPT));
  writeFileSync(join(root, 'assets', 'app-1a2b.js.gz'), gzipSync(SCRIPT));
  server = express()
    .use(securityHeaders(), webApp(root))
    .use((_, response) => response.sendStatus(PASSED_ON))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
});

afterAll(() => {
  server.close();
  rmSync(root, { recursive: true });
});

test.each(['/', '/items/42?t=7', '/settings/keys', '/apiary'])('%s gets the page, to be revalidated', async (path) => {
  const response = await request(path);
  expect(await response.text()).toBe(PAGE);
  expect(response.headers.get('cache-control')).toBe('no-cache');
});

test.each(['/api/v1/nothing', '/health', '/metrics', '/mcp', '/.well-known/anything', '/assets/old-9z.js'])(
  '%s is left to the rest of the server',
  async (path) => {
    expect((await request(path)).status).toBe(PASSED_ON);
  },
);

test('only reads get the page', async () => {
  expect((await request('/items', { method: 'POST' })).status).toBe(PASSED_ON);
});

test.each([
  ['gzip, br', 'br'],
  ['gzip', 'gzip'],
  ['identity', null],
])('a hashed file is cached for good, and compressed for a client that accepts %s', async (accepted, encoding) => {
  const response = await request('/assets/app-1a2b.js', { headers: { 'accept-encoding': accepted } });
  expect(await response.text()).toBe(SCRIPT);
  expect(response.headers.get('content-encoding')).toBe(encoding);
  expect(response.headers.get('content-type')).toMatch(/javascript/);
  expect(response.headers.get('cache-control')).toBe('public, max-age=31536000, immutable');
});

test("the PDF viewer's fonts come from this host", async () => {
  expect((await request('/pdfjs/standard_fonts/LiberationSans-Regular.ttf')).status).toBe(200);
});

test('the policy allows nothing inline, no eval and no other host', async () => {
  const policy = (await request('/')).headers.get('content-security-policy');
  expect(policy).toContain("default-src 'self'");
  expect(policy).not.toMatch(/unsafe|https?:|\*/);
});
