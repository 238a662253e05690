import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api, form } from '../support/api';
import { column, pdfOf, zipOf, type Content } from '../support/documents';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { ffmpeg } from '../support/speech';
import { startSite } from '../support/web-server';

let earmark: Earmark;
let sentBeforeCrash: { id: string };

// The server that the tests use is the one that comes up after a crash, which saves starting another.
beforeAll(async () => {
  earmark = await Earmark.start({ args: ['--no-worker'] });
  sentBeforeCrash = await send({ 'notes.zip': await zipOf(notes(3)), 'loose.txt': 'Hello' });
  await earmark.restart({ signal: 'SIGKILL' });
});
afterAll(() => earmark.stop());

function formOf(files: Record<string, Content>, fields = {}): FormData {
  const body = form(fields);
  for (const [name, content] of Object.entries(files)) body.append('files', new Blob([content]), name);
  return body;
}

const send = (files: Record<string, Content>, fields = {}) => earmark.post('/batches', formOf(files, fields));

function finished({ id }: { id: string }) {
  return eventually(async () => {
    const batch = await earmark.get(`/batches/${id}`);
    expect(batch.status).toBe('finished');
    return batch;
  });
}

function notes(count: number): Record<string, string> {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${index}.txt`, `Crate ${index} holds rope.`]),
  );
}

function keptUploads({ id }: { id: string }): string[] {
  return readdirSync(earmark.dataDir, { recursive: true, encoding: 'utf8' }).filter((path) => path.includes(id));
}

it('finishes a batch that was accepted just before a crash', async () => {
  expect(await finished(sentBeforeCrash)).toMatchObject({ total: 4, ready: 4 });
});

it('lets the good files through, names each bad one with its cause, and adds nothing the second time', async () => {
  const collectionId = await earmark.collection('Mixed');
  const pdf = await pdfOf([column(['The ferry leaves at seven.'])]);
  const archive = await zipOf({ 'docs/한글 Größe.pdf': pdf, 'docs/cut.pdf': pdf.subarray(0, 200) });
  const files = { 'a.zip': archive, 'note.txt': 'Tides turn twice a day.', '=empty.txt': '', 'old.rtf': '{\\rtf1 x}' };

  const batch = await finished(await send(files, { collectionId }));
  expect(batch).toMatchObject({ total: 5, ready: 2, failed: 3, duplicates: 0, progress: 1 });
  expect(batch.rows.map(({ file, status, error }) => [file, error?.code ?? status])).toEqual([
    ['docs/cut.pdf', 'corrupt_file'],
    ['docs/한글 Größe.pdf', 'ready'],
    ['note.txt', 'ready'],
    ['=empty.txt', 'no_text'],
    ['old.rtf', 'unsupported_format'],
  ]);
  expect(await earmark.get(`/items/${batch.rows[1].itemId}`)).toMatchObject({ title: '한글 Größe', collectionId });
  const csv = await (await earmark.request('GET', `/batches/${batch.id}/failures`)).text();
  expect(csv.trim().split('\r\n')).toHaveLength(4);
  expect(csv).toContain(`"'=empty.txt"`);

  expect(await finished(await send(files, { collectionId }))).toMatchObject({ ready: 2, duplicates: 5 });
  expect((await earmark.get('/items', { collectionId })).total).toBe(5);
  await eventually(async () => expect(keptUploads(batch)).toEqual([]));
});

it('previews a list, then gives its rows their details and a recording its transcript', async () => {
  const recording = join(earmark.dataDir, 'tone.wav');
  await ffmpeg(['-f', 'lavfi', '-i', 'sine=duration=2', recording]);
  const files = {
    'list.csv': 'Label;File;Show;Date;Language\nTides;1.wav;Harbour Hour;01/02/2024;Deutsch\nLost;2.wav;Harbour Hour;;',
    '1.wav': readFileSync(recording),
    '1.vtt': 'WEBVTT\n\n00:00.000 --> 00:02.000\nGuten Morgen.',
  };
  const fields = { mapping: '{"title":"Label"}', dateOrder: 'day-first' };

  const preview = await earmark.post('/batches/preview', formOf(files, fields));
  expect(preview).toMatchObject({ total: 2, failed: 1, list: { mapping: { title: 'Label', collection: 'Show' } } });
  expect(JSON.stringify(preview)).not.toContain(earmark.dataDir);
  expect((await earmark.get('/collections', { name: 'Harbour Hour' })).total).toBe(0);

  const { rows } = await finished(await send(files, fields));
  expect(rows).toMatchObject([
    { row: 2, status: 'ready', transcript: '1.vtt' },
    { row: 3, status: 'failed', error: { code: 'missing_file' } },
  ]);
  const item = await earmark.get(`/items/${rows[0].itemId}`);
  expect(item).toMatchObject({
    title: 'Tides',
    language: 'de',
    hasAudio: true,
    machineTranscript: false,
    publishedAt: '2024-02-01T00:00:00.000Z',
  });
  expect((await earmark.get(`/collections/${item.collectionId}`)).name).toBe('Harbour Hour');
});

it("downloads a list's addresses, fails a dead one alone until it is retried, and shows readers only their host", async () => {
  const site = await startSite({ '/token-123/tides': '<html><title>Tide tables</title><p>Tides turn twice a day.' });
  try {
    const list = `Title,URL,Show\n,${site.url}/token-123/tides,Links\nNets,${site.url}/token-123/nets,Links`;
    const batch = await finished(await send({ 'links.csv': list }));
    expect(batch.rows).toMatchObject([
      { status: 'ready', url: `${site.url}/token-123/tides` },
      { status: 'failed', error: { code: 'download_failed', message: expect.stringContaining('404') } },
    ]);
    expect(await earmark.get(`/items/${batch.rows[0].itemId}`)).toMatchObject({ title: 'Tide tables' });

    const reader = new Api(earmark.url, (await earmark.post('/keys', { name: 'Reader', scopes: ['read'] })).key);
    for (const path of [`/batches/${batch.id}`, `/batches/${batch.id}/failures`]) {
      const seen = await (await reader.request('GET', path)).text();
      expect(seen).toContain(`"${site.url}"`);
      expect(seen).not.toContain('token-123');
    }

    site.pages['/token-123/nets'] = 'Nets are mended on Sundays.';
    expect(await finished(await earmark.post(`/batches/${batch.id}/retry`))).toMatchObject({ ready: 2 });
    const { segments } = await earmark.get(`/items/${batch.rows[1].itemId}/content`);
    expect(segments).toEqual([{ text: 'Nets are mended on Sundays.' }]);
  } finally {
    site.close();
  }
});

it('cancels the rest, keeps their files, and adds each once on retry', async () => {
  const collectionId = await earmark.collection('Crates');
  const batch = await send({ 'notes.zip': await zipOf(notes(30)) }, { collectionId });
  const stopped = await finished(await earmark.post(`/batches/${batch.id}/cancel`));
  expect(stopped.cancelled).toBeGreaterThan(0);
  expect(stopped.cancelled + stopped.ready).toBe(30);
  expect(keptUploads(batch)).toHaveLength(1);

  await earmark.post(`/batches/${batch.id}/retry`);
  expect(await finished(batch)).toMatchObject({ total: 30, ready: 30, duplicates: 0 });
  expect((await earmark.get('/items', { collectionId })).total).toBe(30);
});

it('shows a deleted item as removed, and keeps the items when the batch is deleted', async () => {
  const batch = await finished(await send(notes(2)));
  await earmark.call('DELETE', `/items/${batch.rows[0].itemId}`);
  expect((await earmark.get('/batches')).batches[0]).toMatchObject({ id: batch.id, ready: 1, removed: 1 });
  await earmark.call('DELETE', `/batches/${batch.id}`);
  expect((await earmark.problem('GET', `/batches/${batch.id}`)).status).toBe(404);
  expect((await earmark.get(`/items/${batch.rows[1].itemId}`)).status).toBe('ready');
});

it("hides another workspace's batch", async () => {
  const { id } = await finished(await send(notes(1)));
  const [other] = await earmark.sql("INSERT INTO workspaces (name) VALUES ('Other') RETURNING id");
  await earmark.sql('UPDATE batches SET workspace_id = $1 WHERE id = $2', [other.id, id]);
  for (const [method, path] of [
    ['GET', ''],
    ['GET', '/failures'],
    ['POST', '/retry'],
    ['POST', '/cancel'],
    ['DELETE', ''],
  ]) {
    expect((await earmark.problem(method, `/batches/${id}${path}`)).status).toBe(404);
  }
});

it('sends a list from the command line with the files that it names, but none from outside its folder', async () => {
  const folder = join(earmark.dataDir, 'outbox');
  mkdirSync(join(folder, 'notes'), { recursive: true });
  writeFileSync(join(folder, 'notes', 'tides.txt'), 'Tides turn twice a day.');
  writeFileSync(join(earmark.dataDir, 'private.txt'), 'Not to be sent.');
  writeFileSync(join(folder, 'list.csv'), 'What,Where\nTides,notes/tides.txt\nPrivate,../private.txt');
  const [list, failures] = [join(folder, 'list.csv'), join(folder, 'failed.csv')];

  const mapping = ['--map', 'title=What', '--map', 'file=Where'];
  const { code, stdout } = await earmark.cli('batch', 'add', list, ...mapping, '--failures', failures);
  expect(stdout).toMatch(/row 3 .*private.txt" was not sent.*\n.*1 of 2 ready, 1 failed/);
  expect(code).toBe(1);
  expect(readFileSync(failures, 'utf8')).toContain('missing_file');
});

it.each([
  [{ 'logs/a.txt': 'Calm.', 'logs/2024/b.txt': 'Rough.' }, 'logs'],
  [{ 'logs/a.txt': 'Calm.', 'b.txt': 'Rough.' }, 'logs/a.txt and 1 more'],
])('names a batch after its folder, if it is one: %#', async (files, name) => {
  expect(await send(files)).toMatchObject({ name });
});

it.each([
  [{}, {}, /nothing to add/],
  [{ 'list.csv': 'a,b\n1,2' }, {}, /Its columns are: a, b/],
  [notes(1), { mapping: 'title=Name' }, /must be JSON/],
  [notes(1), { collectionId: randomUUID() }, /no such collection/],
])('refuses a batch that cannot start: %#', async (files, fields, detail) => {
  expect((await earmark.problem('POST', '/batches', formOf(files, { name: 'Try', ...fields }))).detail).toMatch(detail);
});
