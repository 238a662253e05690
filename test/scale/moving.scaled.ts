import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { FIXTURES, mediaOf, rowsOf, startRestored } from '../operations/library-copy';
import { Browser } from '../support/browser';
import { Earmark } from '../support/earmark';
import { createServerDatabase } from '../support/server-database';
import { createBucket } from './bucket';

const FIXTURE = join(
  FIXTURES,
  readdirSync(FIXTURES).find((name) => name.endsWith('.tar')),
);
const started = [];
let database;

async function move(backup, env) {
  started.push(await startRestored(backup, { env, args: ['--no-worker'] }));
  return started.at(-1);
}

async function backUp(earmark) {
  const { code, stdout, stderr } = await earmark.cli('backup', earmark.dataDir);
  if (code !== 0) throw new Error(stderr);
  return stdout.trim();
}

async function contentOf(earmark) {
  const { items } = await earmark.get('/items', { status: 'ready' });
  return { rows: await rowsOf(earmark), media: await Promise.all(items.map((item) => mediaOf(earmark, item))) };
}

beforeAll(async () => (database = await createServerDatabase()));
afterAll(async () => {
  for (const earmark of started) await earmark.stop();
  await database.drop();
});

test('a library moves from the embedded database to a server with S3, and back, unchanged', async () => {
  const embedded = await move(FIXTURE);
  const original = await contentOf(embedded);
  expect(original.rows.passage_vectors.length).toBeGreaterThan(0);

  const onServer = await move(await backUp(embedded), { DATABASE_URL: database.url, ...(await createBucket()) });
  expect(await contentOf(onServer)).toEqual(original);
  expect((await onServer.get('/search', { q: 'Bienenvolk' })).hits[0].title).toBe('Größe 🐝');

  expect(await contentOf(await move(await backUp(onServer)))).toEqual(original);
});

test.each([
  ['the embedded database', 0, /already using/],
  ['a server', 1, /Stop its servers and workers/],
])('a library in %s is replaced only when it is stopped, and when asked', async (_, index, refusal) => {
  const earmark = started[index];
  const original = await contentOf(earmark);
  await earmark.post('/items', { title: 'Later', text: 'This came after the backup.' });
  expect(await earmark.cli('restore', '--replace', FIXTURE)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(refusal),
  });

  await earmark.halt();
  expect(await earmark.cli('restore', FIXTURE)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--replace'),
  });
  expect(await earmark.cli('restore', '--replace', FIXTURE)).toMatchObject({ code: 0 });
  await earmark.serve(['--no-worker']);
  expect(await contentOf(earmark)).toEqual(original);
});

test('two servers and two workers that are still empty serve a restored library without a restart', async () => {
  const earmark = await Earmark.start({ env: { EARMARK_ALLOW_PRIVATE_URLS: 'false' } });
  started.push(earmark);
  expect(await earmark.cli('restore', FIXTURE)).toMatchObject({ code: 0 });

  const [one, other] = earmark.urls;
  const { cookie } = await Browser.signedIn(one, 'owner@example.com');
  expect(await new Browser(other, { cookie }).user()).toMatchObject({ name: 'Owner' });
  await earmark.addText('New', 'Ein Bienenvolk überwintert als Traube.');
  const { hits } = await earmark.get('/search', { q: 'Bienenvolk', mode: 'keyword' });
  expect(hits.map(({ title }) => title).toSorted()).toEqual(['Größe 🐝', 'New']);
});
