import { createHash, randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileKey } from '#src/library/files/library-files';
import { entryOf, writeArchive } from '#src/operations/backup/archive';
import { checkBackup } from '#src/operations/backup/check-backup';
import { Api } from '../support/api';
import { Browser } from '../support/browser';
import { Earmark } from '../support/earmark';
import { FIXTURES, mediaOf, rowsOf, startRestored, vectorsMoved } from './library-copy';

const RELEASES = readdirSync(FIXTURES).flatMap((name) => /^(.+)\.tar$/.exec(name)?.[1] ?? []);
const folder = mkdtempSync(join(tmpdir(), 'earmark-test-'));
const started = [];

async function restored(backup, options) {
  started.push(await startRestored(backup, options));
  return started.at(-1);
}

async function expectWholeFiles(earmark) {
  for (const item of await earmark.sql('SELECT id, content_hash FROM items WHERE NOT has_audio')) {
    const content = await mediaOf(earmark, item);
    expect(createHash('sha256').update(content).digest('hex')).toBe(item.content_hash);
  }
}

afterAll(async () => {
  await Promise.all(started.map((earmark) => earmark.stop()));
  rmSync(folder, { recursive: true });
});

test.each(RELEASES)('a backup made by release %s restores whole, and the library works', async (release) => {
  const { key, replies } = JSON.parse(readFileSync(join(FIXTURES, `${release}.replies`), 'utf8'));
  const earmark = await restored(join(FIXTURES, `${release}.tar`), { args: ['--no-worker'] });

  for (const [path, reply] of Object.entries(replies)) expect(await earmark.get(path)).toMatchObject(reply);
  await expectWholeFiles(earmark);
  expect(await (await Browser.signedIn(earmark.url, 'owner@example.com')).user()).toMatchObject({ name: 'Owner' });

  const expectFound = async () => {
    for (const mode of ['keyword', 'semantic']) {
      const query = { q: 'when honey is ready to harvest', mode };
      const { hits, warnings } = await new Api(earmark.url, key).get('/search', query);
      expect(hits[0]).toMatchObject({ kind: 'episode', text: expect.stringContaining('sealed the cells') });
      expect(warnings).toEqual([]);
    }
  };
  await expectFound();
  await earmark.restart();
  await vectorsMoved(earmark);
  await expectFound();

  const withLocalKey = new Api(earmark.url, readFileSync(join(earmark.dataDir, 'api-key'), 'utf8').trim());
  const added = await withLocalKey.addText('New', 'Heather honey sets like jelly.');
  expect((await earmark.get('/search', { q: 'heather jelly' })).hits[0].itemId).toBe(added.id);
});

describe('on a running instance', () => {
  let earmark;
  beforeAll(async () => (earmark = started[0] ?? (await restored(join(FIXTURES, `${RELEASES[0]}.tar`)))));

  test('a backup taken amid uploads and deletions holds one moment, and restores into another that is running', async () => {
    const owner = await Browser.signedIn(earmark.url, 'owner@example.com');
    const before = await rowsOf(earmark);
    const collectionId = await earmark.collection('Busy');
    let result;
    const backingUp = earmark.cli('backup', folder).then((ended) => (result = ended));
    for (let count = 0, last; !result; count++) {
      const next = await earmark.addText(`Note ${count}`, `Hive ${count} is calm.`, { collectionId });
      if (last) await earmark.call('DELETE', `/items/${last.id}`);
      last = next;
    }
    expect(await backingUp).toMatchObject({ code: 0, stderr: expect.not.stringContaining('Missing') });
    const path = result.stdout.trim();
    expect(statSync(path).mode & 0o777).toBe(0o600);

    // As a new user would: start Earmark, create an account, and only then restore.
    const copy = await Earmark.start({ env: { EARMARK_ALLOW_PRIVATE_URLS: 'false' } });
    started.push(copy);
    const newcomer = await Browser.owner(copy, 'newcomer@example.com');
    expect(await copy.cli('restore', path)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('accounts here'),
    });
    expect(await copy.cli('restore', '--replace', path)).toMatchObject({ code: 0 });
    expect(await newcomer.user()).toBeNull();
    const cookies = { cookie: owner.cookie };
    expect(await new Browser(copy.url, cookies).user()).toMatchObject({ email: 'owner@example.com' });
    expect(await (await Browser.signedIn(copy.url, 'owner@example.com')).user()).not.toBeNull();
    expect((await copy.get('/search', { q: 'Bienenvolk' })).hits[0].title).toBe('Größe 🐝');

    const { items } = await copy.get('/items', { collectionId });
    expect(items.length).toBeLessThanOrEqual(2);
    await Promise.all(items.map((item) => copy.ready(item)));
    await expectWholeFiles(copy);
    await copy.call('DELETE', `/collections/${collectionId}`);
    const after = await rowsOf(copy);
    for (const table of ['items', 'segments', 'passages', 'passage_vectors', 'postings', 'words', 'users']) {
      expect(after[table]).toEqual(before[table]);
    }
  });

  test('a folder or a collection that is not there is named, not passed over', async () => {
    const results = await Promise.all([
      earmark.cli('backup', join(folder, 'unmounted/')),
      earmark.cli('reindex', '--collection', randomUUID()),
    ]);
    expect(results).toMatchObject([
      { code: 2, stderr: expect.stringContaining('There is no folder') },
      { code: 1, stderr: expect.stringContaining('There is no collection') },
    ]);
  });

  test('a restore is refused once there are items, even with --replace', async () => {
    const before = await earmark.get('/items');
    const result = await earmark.cli('restore', '--replace', join(FIXTURES, `${RELEASES[0]}.tar`));
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('Stop its servers and workers') });
    expect(await earmark.get('/items')).toEqual(before);
  });

  test('reindex rebuilds what is derived', async () => {
    const passages = () => earmark.sql('SELECT item_id, ordinal, text FROM passages ORDER BY 1, 2');
    const before = await passages();
    await earmark.sql('DELETE FROM index_entries; DELETE FROM passages');
    expect(await earmark.cli('reindex')).toMatchObject({ code: 0 });
    expect(await passages()).toEqual(before);
    expect((await earmark.get('/search', { q: 'Bienenvolk' })).hits[0].title).toBe('Größe 🐝');
  });

  test('doctor names a missing file, and removes only a settled orphan', async () => {
    const [item] = await earmark.sql(`SELECT id, workspace_id AS "workspaceId" FROM items WHERE title = 'Größe 🐝'`);
    const path = join(earmark.dataDir, 'files', fileKey(item, 'original'));
    const [orphan, upload, foreign] = [`${randomUUID()}.original`, `${randomUUID()}.original`, 'notes.txt'].map(
      (name) => join(dirname(path), name),
    );
    for (const stray of [orphan, upload, foreign]) writeFileSync(stray, 'stray');
    for (const old of [orphan, foreign]) utimesSync(old, 0, 0);
    rmSync(path);

    const { code, stdout } = await earmark.cli('doctor', '--json', '--remove-orphans');
    const { findings } = JSON.parse(stdout);
    expect(findings.filter(({ status }) => status === 'failed')).toEqual([
      { check: 'files', status: 'failed', detail: expect.stringContaining('Größe 🐝') },
    ]);
    expect(findings.map(({ check }) => check)).toEqual(expect.arrayContaining(['ffmpeg', 'speech', 'embeddings']));
    expect([code, ...[orphan, upload, foreign].map(existsSync)]).toEqual([1, false, true, true]);
  });
});

describe('a backup is refused before anything is changed', () => {
  const whole = readFileSync(join(FIXTURES, `${RELEASES[0]}.tar`));
  const header = { format: 1, version: '9.0.0', createdAt: new Date().toISOString(), migrations: [] };
  const path = join(folder, 'refused.tar');
  const archiveOf = (entries) =>
    writeArchive(path, async (add) => {
      for (const [name, content] of Object.entries(entries)) await add(entryOf(name, JSON.stringify(content)));
    });

  test.each([
    ['cut short', whole.subarray(0, whole.length / 2), /cut short|ends too soon/],
    [
      'changed in one byte',
      Buffer.from(whole).fill('%', whole.indexOf('%PDF') + 1, whole.indexOf('%PDF') + 2),
      /checksum/,
    ],
    ['some other file', Buffer.from('Dear diary. '.repeat(200)), /not an Earmark backup/],
  ])('when it is %s', async (_, content, message) => {
    writeFileSync(path, content);
    await expect(checkBackup(path)).rejects.toThrow(message);
  });

  test('when a newer release made it', async () => {
    await archiveOf({ 'earmark.json': { ...header, migrations: ['Later1900000000000'] } });
    await expect(checkBackup(path)).rejects.toThrow(/newer Earmark \(9\.0\.0\)/);
  });

  test("when a file's name leads out of the storage", async () => {
    await archiveOf({ 'earmark.json': header, 'files/../api-key': 'text' });
    await expect(checkBackup(path)).rejects.toThrow(/not the name of a stored file/);
  });
});
