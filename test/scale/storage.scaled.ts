// One contract for both kinds of storage. TEST_LARGE_FILE_MB=5500 tries a file past S3's limit for a single request.
import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { readSettings } from '#src/platform/config/settings';
import { openStorage } from '#src/platform/storage/open-storage';
import { Scratch } from '#src/platform/storage/scratch';
import { createBucket } from './bucket';

const scratches = [];
afterAll(() => scratches.forEach((scratch) => scratch.onApplicationShutdown()));

const LARGE_FILE_BYTES = Number(process.env.TEST_LARGE_FILE_MB ?? 40) * 1024 * 1024;
const folder = mkdtempSync(join(tmpdir(), 'earmark-test-'));
const path = join(folder, 'upload');

async function openWith(env) {
  const settings = readSettings({ ...env, EARMARK_DATA_DIR: folder });
  const scratch = new Scratch(settings);
  await scratch.onModuleInit();
  scratches.push(scratch);
  return openStorage(settings, scratch);
}

async function digestOf(stream) {
  const hash = createHash('sha1');
  for await (const chunk of stream) hash.update(chunk);
  return hash.digest('hex');
}

afterAll(() => rmSync(folder, { recursive: true }));

describe.each([
  ['on disk', () => ({})],
  ['in S3', createBucket],
])('storage %s', (_, settingsFor) => {
  let storage;
  const put = (key, content) => (writeFileSync(path, content), storage.put(key, path));
  beforeAll(async () => (storage = await openWith(await settingsFor())));

  test('takes a file over, and gives it back whole or in part', async () => {
    await put('a/b/digits', '0123456789');
    expect(existsSync(path)).toBe(false);
    expect(await storage.size('a/b/digits')).toBe(10);
    expect(await text(await storage.read('a/b/digits'))).toBe('0123456789');
    expect(await text(await storage.read('a/b/digits', { start: 2, end: 4 }))).toBe('234');
  });

  test('lists, and removes, even an empty file', async () => {
    await put('a/empty', '');
    const sizes = {};
    for await (const { key, size } of storage.list()) sizes[key] = size;
    expect(sizes).toMatchObject({ 'a/empty': 0 });

    await storage.remove('a/empty');
    await storage.remove('a/empty');
    expect(await storage.size('a/empty')).toBeUndefined();
    await expect(storage.read('a/empty')).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('keeps a large file exactly', async () => {
    const file = await open(path, 'w');
    const mark = randomBytes(64);
    for (let at = LARGE_FILE_BYTES - mark.length; at >= 0; at -= 7_000_001) await file.write(mark, 0, mark.length, at);
    await file.close();
    const digest = await digestOf(createReadStream(path));

    await storage.put('a/large', path);
    expect(await storage.size('a/large')).toBe(LARGE_FILE_BYTES);
    const ending = { start: LARGE_FILE_BYTES - mark.length, end: LARGE_FILE_BYTES - 1 };
    expect(await buffer(await storage.read('a/large', ending))).toEqual(mark);
    expect(await storage.withPath('a/large', (copy) => digestOf(createReadStream(copy)))).toBe(digest);
    await storage.remove('a/large');
  }, 900_000);
});

test.each([
  [{ EARMARK_S3_SECRET_ACCESS_KEY: 'mistyped' }, /SignatureDoesNotMatch/],
  [{ EARMARK_S3_BUCKET: 'never-made' }, /NoSuchBucket/],
  [{ EARMARK_S3_ENDPOINT: '' }, /needs all of/],
])('the mistake %j is named at the start', async (mistake, message) => {
  await expect(openWith({ ...(await createBucket()), ...mistake })).rejects.toThrow(message);
});
