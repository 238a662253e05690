import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Tokenizer } from '@huggingface/tokenizers';
import { jest } from '@jest/globals';
import fc from 'fast-check';
import type { ModelUsage } from '#libs/models/call';
import type { Embedder } from '#libs/models/embedder';
import { CATALOGUE, RELEASED_SPACE } from '#libs/models/store/catalogue';
import { sourceOf } from '#libs/models/store/model-source';
import { openLocalModels, store } from '../support/local-models';

const EXPORTED = store.pathOf(sourceOf(CATALOGUE.released));
const cosine = (a: Float32Array, b: Float32Array) => a.reduce((sum, value, index) => sum + value * b[index], 0);
const manyPassages = Array.from({ length: 400 }, (_, index) => `Page ${index}. ${'The tide comes in. '.repeat(30)}`);

const scratch = mkdtempSync(join(tmpdir(), 'earmark-embedder-'));
const models = openLocalModels();
let embedder: Embedder;

beforeAll(async () => {
  embedder = await models.embedder();
});

afterAll(async () => {
  await models.close();
  rmSync(scratch, { recursive: true });
});

function copyOfExport(replacements: Record<string, string>): string {
  const folder = mkdtempSync(join(scratch, 'model-'));
  for (const name of ['config.json', 'tokenizer.json', 'tokenizer_config.json', 'onnx/model_quantized.onnx']) {
    mkdirSync(join(folder, name, '..'), { recursive: true });
    if (!(name in replacements)) symlinkSync(join(EXPORTED, name), join(folder, name));
  }
  for (const [name, content] of Object.entries(replacements)) {
    mkdirSync(join(folder, name, '..'), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

test('a question is nearer to its answer than to other text, and vectors have unit length', async () => {
  const usage: ModelUsage[] = [];
  const [question] = await embedder.embed(['How do I bake bread?'], { purpose: 'query' });
  const [answer, other] = await embedder.embed(['Knead the dough and put it in the oven.', 'Saturn has many moons.'], {
    purpose: 'passage',
    onUsage: (call) => usage.push(call),
  });
  expect(question).toHaveLength(384);
  expect(cosine(question, question)).toBeCloseTo(1, 5);
  expect(cosine(question, answer)).toBeGreaterThan(cosine(question, other) + 0.08);
  expect(usage).toMatchObject([{ provider: 'local', model: 'e5-small-v2', inputTokens: 24, succeeded: true }]);
});

test('a vector does not depend on what else is in the call', async () => {
  const [alone] = await embedder.embed(['Bees dance.'], { purpose: 'passage' });
  const together = await embedder.embed(['', 'Bees dance.', 'word '.repeat(50_000)], { purpose: 'passage' });
  expect([...together[1]]).toEqual([...alone]);
  expect(together.map((vector) => cosine(vector, vector).toFixed(3))).toEqual(['1.000', '1.000', '1.000']);
});

test('the last of maxTokens tokens counts, and the next does not', async () => {
  const filler = (count: number) => 'a '.repeat(count);
  const { maxTokens } = embedder;
  const [lastCat, lastDog, pastCat, pastDog] = await embedder.embed(
    [maxTokens - 1, maxTokens].flatMap((count) => [`${filler(count)}cat`, `${filler(count)}dog`]),
    { purpose: 'passage' },
  );
  expect([...lastCat]).not.toEqual([...lastDog]);
  expect([...pastCat]).toEqual([...pastDog]);
});

test('countTokens agrees with the tokenizer on any text', () => {
  const json = (name: string) =>
    JSON.parse(readFileSync(join(store.pathOf(sourceOf(CATALOGUE.english)), name), 'utf8'));
  const tokenizer = new Tokenizer(json('tokenizer.json'), json('tokenizer_config.json'));
  const piece = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom(' ', '\n', '\f', '\u00a0', 'unfit', '東京'));
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join('');
      expect(embedder.countTokens(text)).toBe(tokenizer.encode(text, { add_special_tokens: false }).ids.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a query and a short document finish while a long document is under way, which can be cancelled', async () => {
  const cancel = new AbortController();
  const long = embedder.embed(manyPassages, { purpose: 'passage', signal: cancel.signal });
  await embedder.embed(['tides'], { purpose: 'query' });
  await embedder.embed(['A short note.'], { purpose: 'passage' });
  cancel.abort(new Error('Cancelled'));
  await expect(long).rejects.toThrow('Cancelled');
});

test('WebAssembly takes over where the native runtime cannot load, in the same vector space', async () => {
  const text = ['Sourdough needs a lively starter.'];
  const [native] = await embedder.embed(text, { purpose: 'query' });
  const options = process.env.NODE_OPTIONS ?? '';
  process.env.NODE_OPTIONS = `${options} --no-addons`;
  const fallback = openLocalModels();
  try {
    const [vector] = await (await fallback.embedder()).embed(text, { purpose: 'query' });
    expect(await fallback.runtime()).toBe('webassembly');
    expect(cosine(vector, native)).toBeGreaterThan(0.98);
  } finally {
    process.env.NODE_OPTIONS = options;
    await fallback.close();
  }
});

describe('another model folder', () => {
  const open = (folder: string) => models.embedder(folder);

  test('is the space that it was in the first release, and another with other pooling', async () => {
    expect((await open(copyOfExport({}))).space).toBe(RELEASED_SPACE);
    const firstToken = copyOfExport({ '1_Pooling/config.json': '{"pooling_mode_cls_token":true}' });
    expect((await open(firstToken)).space).not.toBe(RELEASED_SPACE);
  });

  test('gets a message that names what is wrong with it', async () => {
    await expect(open(join(scratch, 'absent'))).rejects.toThrow(/absent, does not exist/);
    await expect(open(scratch)).rejects.toThrow(/neither onnx\/model_quantized.onnx/);
    await expect(open(copyOfExport({ 'config.json': '<html>' }))).rejects.toThrow(/config.json.*not JSON/);
    const pointer = await open(copyOfExport({ 'onnx/model_quantized.onnx': 'version https://git-lfs' }));
    await expect(pointer.embed(['text'], { purpose: 'query' })).rejects.toThrow(/A local model failed/);
  });
});

test("the runtime's telemetry is off, so it keeps no device id in the home folder", async () => {
  const home = mkdtempSync(join(scratch, 'home-'));
  // Only these, since the runtime also keeps quiet when it sees a CI service's variables.
  const environment = jest.replaceProperty(process, 'env', { HOME: home });
  const fresh = openLocalModels();
  await (await fresh.embedder()).embed(['Nobody else hears of this.'], { purpose: 'query' });
  await fresh.close();
  environment.restore();
  expect(readdirSync(home)).toEqual([]);
});
