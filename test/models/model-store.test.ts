import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statfsSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sourceNamed, sourceOf } from '#libs/models/store/model-source';
import { ModelStore } from '#libs/models/store/model-store';
import { readHeader } from '#libs/models/store/safetensors';
import { SmallDisk } from '../faults/small-disk';
import { Earmark, runCli } from '../support/earmark';
import { eventually } from '../support/eventually';
import { store as full } from '../support/local-models';
import { HubStandIn, safetensors, sha256 } from './hub-stand-in';

const WEIGHTS = 'model.safetensors';
const FILES = {
  'config.json': Buffer.from('{}'),
  [WEIGHTS]: safetensors({
    'dense.weight': ['F32', [2, 3], Float32Array.of(1, -0.5, 0, 0, 2, -4)],
    // 1.5 and -2, as 16-bit floats of both kinds.
    'half.bias': ['F16', [2], Uint16Array.of(0x3e00, 0xc000)],
    'brain.bias': ['BF16', [2], Uint16Array.of(0x3fc0, 0xc000)],
    'word_embeddings.weight': ['F32', [500, 100], new Float32Array(50_000)],
  }),
};
const listed = Object.entries(FILES).map(([path, bytes]) => ({ path, bytes: bytes.length, sha256: sha256(bytes) }));
const TOY = { job: 'Testing', repository: 'acme/toy', revision: 'abcdef123', licence: 'MIT', files: listed };
const toy = sourceOf(TOY);

let hub, folder, store;

beforeEach(async () => {
  hub = await HubStandIn.start({ ...FILES });
  folder = mkdtempSync(join(tmpdir(), 'earmark-store-'));
  store = new ModelStore({ folder, endpoint: hub.url, token: 'hf_secret' });
});
afterEach(() => {
  hub.stop();
  rmSync(folder, { recursive: true });
});

const filesIn = (path) =>
  readdirSync(path, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => name)
    .sort();

test('a model is fetched at its revision, rounded to 8 bits, and kept without its download', async () => {
  const states = new Set();
  await store.fetch(toy, { onProgress: ({ state }) => states.add(state) });
  expect([...states]).toEqual(['downloading', 'preparing']);
  expect(hub.requests[0].url).toBe('/acme/toy/resolve/abcdef123/config.json');
  expect(filesIn(folder)).toEqual(['config.json', 'earmark.json', 'weights-8bit.safetensors']);

  const path = join(store.pathOf(toy), 'weights-8bit.safetensors');
  const tensors = await readHeader(path);
  const valuesOf = (name, Kind) => {
    const { offset, length } = tensors.get(name);
    return [...new Kind(Uint8Array.from(readFileSync(path).subarray(offset, offset + length)).buffer)];
  };
  expect(valuesOf('dense.weight', Int8Array)).toEqual([127, 0, -63, 64, 0, -127]);
  expect(valuesOf('dense.weight.scales', Float32Array)).toEqual([1 / 127, 4 / 127].map(Math.fround));
  expect([valuesOf('half.bias', Float32Array), valuesOf('brain.bias', Float32Array)].flat()).toEqual([
    1.5, -2, 1.5, -2,
  ]);

  hub.requests = [];
  await store.fetch(toy);
  expect(hub.requests).toEqual([]);
});

test('the token goes to the hub, and not to where it redirects', async () => {
  await store.fetch(toy);
  const tokens = (to) => new Set(hub.requests.filter((each) => each.to === to).map((each) => each.authorization));
  expect([tokens('hub'), tokens('storage')]).toEqual([new Set(['Bearer hf_secret']), new Set([undefined])]);
});

test('a download that keeps being cut goes on from where it was', async () => {
  hub.cutAfter = 70_000;
  await store.fetch(toy);
  expect(hub.downloadsOf(WEIGHTS).map(({ range }) => range)).toEqual([undefined, 'bytes=70000-', 'bytes=140000-']);
  expect(store.has(toy)).toBe(true);
});

test('one that comes no further fails, is no model, and is finished by the next try', async () => {
  Object.assign(hub, { cutAfter: 70_000, ignoresRanges: true });
  await expect(store.fetch(toy)).rejects.toThrow(/toy could not be fetched.*model.safetensors.*broke off/);
  expect([store.has(toy), readdirSync(folder)]).toEqual([false, ['.unfinished']]);

  Object.assign(hub, { cutAfter: undefined, ignoresRanges: false, requests: [] });
  await store.fetch(toy);
  expect(hub.requests.filter(({ to }) => to === 'storage')).toMatchObject([{ name: WEIGHTS, range: 'bytes=70000-' }]);
});

test.each([
  ['one changed byte', Buffer.concat([FILES[WEIGHTS].subarray(0, -1), Buffer.of(1)])],
  ['a page of error', Buffer.from('<html>Sign in to the hotel network</html>')],
  ['more than there should be', Buffer.concat([FILES[WEIGHTS], Buffer.alloc(500_000)])],
])('a file with %s is refused and deleted', async (_, bytes) => {
  hub.files[WEIGHTS] = bytes;
  await expect(store.fetch(toy)).rejects.toThrow(/model.safetensors.*not its authors' file.*SHA-256/);
  expect(filesIn(folder)).toEqual([]);
});

test.each([
  [401, /refused access.*HF_TOKEN/],
  [404, /does not have/],
  [503, /HTTP 503/],
])('HTTP %i is named', async (status, message) => {
  hub.status = status;
  await expect(store.fetch(toy)).rejects.toThrow(message);
  expect(await store.keys()).toEqual([]);
});

test('no network is named, with what to do, and so is the offline setting', async () => {
  await expect(new ModelStore({ folder, endpoint: hub.url, offline: true }).fetch(toy)).rejects.toThrow(
    /HF_HUB_OFFLINE.*earmark models pull/,
  );
  expect(hub.requests).toEqual([]);
  hub.stop();
  await expect(store.fetch(toy)).rejects.toThrow(/127.0.0.1:\d+ cannot be reached \(ECONNREFUSED\).*models pull/);
  expect(await store.keys()).toEqual([]);
});

test('a model larger than the free space is refused before it is downloaded', async () => {
  const { bavail, bsize } = statfsSync(folder);
  const huge = sourceOf({ ...TOY, files: [{ ...listed[1], bytes: 2 * bavail * bsize }] });
  await expect(store.fetch(huge)).rejects.toThrow(/disk of .* is full: it needs .*EARMARK_MODELS_DIR/);
  expect(hub.requests).toEqual([]);
});

(SmallDisk.isPossible ? test : test.skip).each(['downloading', 'preparing'])(
  'a disk that fills while %s is named, and nothing is left',
  async (moment) => {
    const disk = new SmallDisk();
    try {
      const small = new ModelStore({ folder: disk.folder, endpoint: hub.url });
      const onProgress = ({ state }) => state === moment && disk.fill();
      await expect(small.fetch(toy, { onProgress })).rejects.toThrow(/disk of .* is full/);
      expect(filesIn(disk.folder)).toEqual([]);
      disk.free();
      await small.fetch(toy);
      expect(small.has(toy)).toBe(true);
    } finally {
      disk.remove();
    }
  },
);

test('of two that start at once, one fetches and the other waits for it', async () => {
  let open;
  hub.gate = new Promise((resolve) => (open = resolve));
  const onProgress = ({ state }) => state === 'waiting' && open();
  await Promise.all(
    [store, new ModelStore({ folder, endpoint: hub.url })].map((each) => each.fetch(toy, { onProgress })),
  );
  expect(hub.downloadsOf(WEIGHTS)).toHaveLength(1);
});

test('a copy that is not whole is fetched again', async () => {
  await store.fetch(toy);
  truncateSync(join(store.pathOf(toy), 'weights-8bit.safetensors'), 10);
  expect(store.has(toy)).toBe(false);
  await store.fetch(toy);
  expect(store.has(toy)).toBe(true);
});

test('another repository is pinned to its present commit, and a folder of published weights is prepared', async () => {
  await store.fetch(sourceNamed('acme/other', 'Testing'));
  expect(hub.requests.at(-2).url).toBe(`/acme/other/resolve/${HubStandIn.COMMIT}/${WEIGHTS}`);

  const own = join(folder, 'own');
  mkdirSync(own);
  for (const [name, bytes] of Object.entries(FILES)) writeFileSync(join(own, name), bytes);
  const offline = new ModelStore({ folder, offline: true });
  await offline.fetch(sourceNamed(own, 'Testing'));
  expect(await store.keys()).toEqual(['acme--other@main', expect.stringMatching(/^own@/)]);
  expect(filesIn(own)).toEqual(Object.keys(FILES));

  writeFileSync(join(own, WEIGHTS), 'version https://git-lfs');
  await expect(offline.fetch(sourceNamed(own, 'Testing'))).rejects.toThrow(/not a whole safetensors file/);
});

test('earmark models pulls, lists and removes', async () => {
  const models = (...args) =>
    runCli(['models', ...args], { EARMARK_MODELS_DIR: folder, HF_ENDPOINT: hub.url, HF_HUB_OFFLINE: '0' });
  const states = async () =>
    Object.fromEntries(
      JSON.parse((await models('list', '--json')).stdout).models.map(({ name, state }) => [name, state]),
    );
  mkdirSync(join(folder, 'holiday photos'));

  expect(await models('pull', 'acme/toy')).toMatchObject({ code: 0, stderr: expect.stringContaining('toy is ready') });
  expect(await models('pull', 'e5-small-v2')).toMatchObject({ code: 1, stderr: expect.stringContaining('SHA-256') });
  expect(await models('pull', 'nonsense')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no model named'),
  });
  expect(await states()).toMatchObject({ 'acme--toy@main': 'ready', 'e5-small-v2': 'absent' });
  expect(await models('remove', '--all')).toMatchObject({ code: 0, stdout: 'Removed acme--toy@main.\n' });
  expect(readdirSync(folder)).toEqual(['.unfinished', 'holiday photos']);
});

test('a server with no models and no network serves, says what is missing, and goes on when they come', async () => {
  const earmark = await Earmark.start({ env: { EARMARK_MODELS_DIR: folder } });
  try {
    expect(earmark.process.output.stderr).toMatch(/e5-small-v2 could not be fetched.*earmark models pull/);
    const health = async () => (await fetch(`${earmark.url}/health`)).json();
    await eventually(async () => expect(await health()).toMatchObject({ status: 'degraded', modelsPending: 0 }));
    expect((await earmark.get('/local-models')).models[0]).toMatchObject({
      state: 'failed',
      error: expect.stringContaining('not in the folder of models'),
    });

    const { id } = await earmark.post('/items', { title: 'Ferry', text: 'The ferry leaves the north quay at seven.' });
    await eventually(async () =>
      expect((await earmark.get(`/items/${id}`)).waitingFor).toMatch(/e5-small-v2 could not/),
    );
    const { key } = sourceNamed('e5-small-v2', '');
    symlinkSync(full.pathOf({ key }), join(folder, key));
    await earmark.ready({ id });
    expect(await earmark.post('/ask', { question: 'When does the ferry leave?' })).toMatchObject({
      citations: [{ quote: 'The ferry leaves the north quay at seven.' }],
      notices: expect.arrayContaining([expect.objectContaining({ code: 'models_pending' })]),
    });
  } finally {
    await earmark.stop();
  }
});
