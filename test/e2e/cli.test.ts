import { once } from 'node:events';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Earmark, runCli } from '../support/earmark';

let earmark;
/** With nothing but the data folder, as a user on the same machine has. */
const cli = (...args) => runCli(args, { EARMARK_DATA_DIR: earmark.dataDir });

beforeAll(async () => (earmark = await Earmark.start({ env: { EARMARK_MODELS: 'light' } })));
afterAll(() => earmark.stop());

test('adds a folder, pairing a transcript with its recording, and exits with 1 for the one bad file', async () => {
  const folder = join(earmark.dataDir, 'my files');
  mkdirSync(join(folder, 'inner'), { recursive: true });
  copyFileSync('samples/2-sourdough.mp3', join(folder, 'bread.mp3'));
  writeFileSync(
    join(folder, 'bread.vtt'),
    'WEBVTT\n\n00:42.000 --> 00:50.000\nThe starter is fed with rye flour every morning.\n',
  );
  writeFileSync(
    join(folder, 'inner', 'Größe "1".txt'),
    'Rye flour makes a dense loaf. A rye starter needs warm water.',
  );
  writeFileSync(join(folder, 'empty.txt'), '');
  writeFileSync(join(folder, '.DS_Store'), 'clutter');

  const { code, stdout, stderr } = await cli('add', folder, '--collection', 'Baking', '--json');
  expect(JSON.parse(stdout).items).toMatchObject([
    { title: 'Sourdough without the mystery', status: 'ready', machineTranscript: false },
    { title: 'empty', error: { code: 'no_text' } },
    { title: 'Größe "1"', status: 'ready' },
  ]);
  expect([code, stderr.trim()]).toEqual([1, '1 of 3 could not be added.']);
});

test('asks, searches and finds similar items by their titles, with links to the second', async () => {
  const [answer, search, similar] = await Promise.all([
    cli('ask', 'What is the starter fed with?', '--item', 'sourdough'),
    cli('search', 'dense', '--mode', 'keyword', '--collection', 'baking', '--json'),
    cli('similar', 'sourdough'),
  ]);
  expect(answer).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/rye flour.*\[1\][^]*0:42.*\/items\/[\w-]+\?t=42/),
  });
  expect(JSON.parse(search.stdout).hits).toMatchObject([{ title: 'Größe "1"' }]);
  expect(similar.stdout).toContain('Größe "1"');
});

test.each([
  [['--help'], 0, 'similar'],
  [['search'], 2, 'missing required argument'],
  [['add', 'no-such-file.mp3'], 2, 'There is no file or folder'],
  [['ask', 'why', '--collection', 'Nowhere'], 1, 'no collection named "Nowhere"'],
  [['list', '--key', 'em_wrong'], 3, 'key'],
])('earmark %j exits with %d', async (args, code, says) => {
  const result = await cli(...args);
  expect(result.stdout + result.stderr).toContain(says);
  expect(result.code).toBe(code);
});

test('a wrong setting, a folder in use and a busy port each stop the start with a plain message', async () => {
  const busy = createServer().listen(0, '127.0.0.1');
  await once(busy, 'listening');
  const serve = (env) => runCli(['serve'], { EARMARK_DATA_DIR: earmark.dataDir, PORT: '0', ...env });
  const results = await Promise.all([
    serve({ PORT: 'x' }),
    serve({}),
    serve({ PORT: String(busy.address().port), EARMARK_DATA_DIR: join(earmark.dataDir, 'another') }),
  ]);
  busy.close();
  expect(results).toMatchObject([
    { code: 1, stderr: expect.stringContaining('PORT must be a whole number') },
    { code: 1, stderr: expect.stringContaining('Another Earmark is already using') },
    { code: 1, stderr: expect.stringContaining('is in use') },
  ]);
  expect(results.map(({ stderr }) => stderr).join('')).not.toMatch(/\n\s+at /);
});

test('stops gracefully, after which commands say that no server answers', async () => {
  expect((await earmark.process.stop()).code).toBe(0);
  expect(await cli('list')).toMatchObject({ code: 3, stderr: expect.stringContaining('No Earmark server answers') });
});
