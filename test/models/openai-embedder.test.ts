import type { ModelUsage } from '#libs/models/call';
import { OpenAiEmbedder, type OpenAiEmbedderOptions } from '#libs/models/openai/openai-embedder';
import { OpenAiService } from '#libs/models/openai/service';
import { type Flavour, OpenAiStandIn } from '../support/openai-stand-in';

const PASSAGE = { purpose: 'passage' } as const;
let standIn: OpenAiStandIn;

afterEach(() => standIn.close());

async function start(flavour: Flavour, options?: OpenAiEmbedderOptions): Promise<OpenAiEmbedder> {
  standIn = await OpenAiStandIn.start({ flavour });
  return new OpenAiEmbedder(new OpenAiService({ baseUrl: standIn.url, apiKey: standIn.apiKey }), options);
}

test('more texts than a request holds come back in order, at unit length, with their cost', async () => {
  const embedder = await start('openai', { dimensions: 2 });
  standIn.embed = (text) => [Number(text), 1];
  const numbers = Array.from({ length: 2100 }, (_, index) => index);
  const usage: ModelUsage[] = [];
  const vectors = await embedder.embed(numbers.map(String), { ...PASSAGE, onUsage: (call) => usage.push(call) });
  expect(vectors.map(([x, y]) => Math.round(x / y))).toEqual(numbers);
  expect(Math.hypot(...vectors[7])).toBeCloseTo(1, 5);
  expect(usage[0].costUsd).toBeCloseTo((usage[0].inputTokens! * 0.02) / 1e6, 12);
});

test('a server that ignores encoding_format gives whole vectors', async () => {
  const [vector] = await (await start('lm-studio', { model: 'nomic' })).embed(['bees'], PASSAGE);
  expect(vector).toHaveLength(768);
  expect(Math.max(...vector)).toBe(1);
});

test.each(['openai', 'llama.cpp'] as const)('empty and endless texts do not fail a request to %s', async (flavour) => {
  const embedder = await start(flavour, flavour === 'openai' ? {} : { model: 'nomic' });
  expect(await embedder.embed(['', ' \n', 'word '.repeat(20_000), '東京'.repeat(20_000)], PASSAGE)).toHaveLength(4);
});

test('a request that is too large for the server is sent in halves', async () => {
  const embedder = await start('openai');
  standIn.failNext({ status: 400, code: 'max_tokens_per_request' });
  expect(await embedder.embed(['a', 'b', 'c'], PASSAGE)).toHaveLength(3);
  expect(standIn.bodies('embeddings').map(({ input }) => input)).toEqual([['a', 'b', 'c'], ['a', 'b'], ['c']]);
});

test.each([
  [[0, 0, 0], /all zeros/],
  [[1, NaN, 0], /not a number/],
  [[1, 2], /2 dimensions instead of 3/],
  [[], /missing/],
])('the vector %j is refused', async (vector, message) => {
  const embedder = await start('vllm', { model: 'bge' });
  standIn.embed = (text) => (text === 'good' ? [1, 2, 3] : vector);
  await expect(embedder.embed(['good', 'bad'], PASSAGE)).rejects.toThrow(message);
});

test('another model or size is another space', async () => {
  await start('openai');
  const service = new OpenAiService({ baseUrl: standIn.url });
  const spaces = [{}, { dimensions: 256 }, { model: 'other' }].map(
    (options) => new OpenAiEmbedder(service, options).space,
  );
  expect(new Set(spaces).size).toBe(3);
});
