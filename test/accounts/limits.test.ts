import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api, form } from '../support/api';
import { Browser } from '../support/browser';
import { Earmark } from '../support/earmark';
import { OpenAiStandIn } from '../support/openai-stand-in';
import { writeSpeech } from '../support/speech';

const RATE_LIMIT = 40;
const UNLIMITED = { questions: null, audioMinutes: null, storageMb: null };

let standIn;
let earmark;
let second;
let operator;
let workspaceId;
let collectionId;
let planId;

const from = (address) => ({ headers: { 'x-forwarded-for': address } });
const statusesOf = async (pending) => (await Promise.all(pending)).map(({ status }) => status);
const countOf = (statuses, wanted) => statuses.filter((status) => status === wanted).length;
const setLimits = (limits) =>
  operator.call('PUT', `/operator/plans/${planId}`, { name: 'Small', limits: { ...UNLIMITED, ...limits } });

/** Sends the same request `count` times at once, to the two servers in turn. */
function onBoth(count, key, send) {
  return statusesOf(
    Array.from({ length: count }, (_, index) => send(new Api((index % 2 ? earmark : second).url, key), index)),
  );
}

beforeAll(async () => {
  standIn = await OpenAiStandIn.start();
  const env = {
    EARMARK_TRUSTED_PROXIES: '127.0.0.1, 10.0.0.0/8',
    EARMARK_VISITOR_RATE_LIMIT: '6',
    EARMARK_VISITOR_QUESTIONS: '2',
    EARMARK_EMBEDDER: 'openai',
    EARMARK_EMBEDDER_BASE_URL: standIn.url,
    EARMARK_EMBEDDER_API_KEY: standIn.apiKey,
    EARMARK_TRANSCRIBER: 'openai',
    EARMARK_TRANSCRIBER_BASE_URL: standIn.url,
    EARMARK_TRANSCRIBER_API_KEY: standIn.apiKey,
  };
  earmark = await Earmark.start({ env: { EARMARK_MODELS: 'light', ...env, EARMARK_RATE_LIMIT: '100000' } });
  const DATABASE_URL =
    earmark.env.DATABASE_URL ?? `postgres://postgres@localhost/postgres?host=${join(earmark.dataDir, 'run')}`;
  second = await Earmark.start({
    env: { ...earmark.env, DATABASE_URL, EARMARK_RATE_LIMIT: String(RATE_LIMIT) },
    args: ['--no-worker'],
    scaled: false,
  });
  operator = await Browser.owner(earmark);
  workspaceId = (await earmark.get('/workspace')).id;
  collectionId = await earmark.collection();
  await earmark.call('PUT', `/collections/${collectionId}/visibility`, { isPublic: true });
});
afterAll(async () => {
  await second.stop();
  await earmark.stop();
  await standIn.close();
});

const newKey = async (fields) =>
  (await earmark.post('/keys', { name: 'Key', scopes: ['read', 'write'], ...fields })).key;

test('a second server accepts the cookie of the first', async () => {
  const headers = { cookie: operator.cookie };
  expect((await new Api(second.url).request('GET', '/members', undefined, { headers })).status).toBe(200);
});

describe('the rate limit', () => {
  test('counts what a key sent to other servers, says when to return, and then starts afresh', async () => {
    const key = await newKey();
    const send = (server, count) =>
      statusesOf(Array.from({ length: count }, () => new Api(server.url, key).request('GET', '/workspace')));
    await send(earmark, 25);
    const statuses = await send(second, 25);
    expect([countOf(statuses, 200), countOf(statuses, 429)]).toEqual([RATE_LIMIT - 25, 50 - RATE_LIMIT]);

    const refused = await new Api(second.url, key).request('GET', '/workspace');
    expect(refused.headers.get('retry-after')).toMatch(/^([1-9]|[1-5]\d|60)$/);
    expect((await new Api(second.url, await newKey()).request('GET', '/workspace')).status).toBe(200);
    await earmark.sql('UPDATE rate_counters SET resets_at = now()');
    expect(await send(second, 1)).toEqual([200]);
  });

  test('believes a forwarded address only as far back as the proxies are trusted', async () => {
    const api = new Api(earmark.url, await newKey({ allowedAddresses: ['203.0.113.0/24'] }));
    const chains = [
      '203.0.113.7',
      '203.0.113.7:5000, 10.1.1.1',
      '::ffff:203.0.113.7',
      '203.0.113.7, 198.51.100.1',
      'junk',
    ];
    expect(await statusesOf(chains.map((chain) => api.request('GET', '/workspace', undefined, from(chain))))).toEqual([
      200, 200, 200, 403, 403,
    ]);
  });

  test('holds for visitors by address, taking an IPv6 network as one', async () => {
    const list = (api, address) => api.request('GET', `/items?workspace=${workspaceId}`, undefined, from(address));
    expect(countOf(await onBoth(10, undefined, (api, index) => list(api, `2001:db8::${index}`)), 200)).toBe(6);
    expect((await list(new Api(earmark.url), '2001:db8:1::1')).status).toBe(200);
  });

  test("is tighter for visitors' questions", async () => {
    const ask = (api) => api.request('POST', `/ask?workspace=${workspaceId}`, { question: 'Why?' }, from('192.0.2.1'));
    expect(countOf(await onBoth(4, undefined, ask), 200)).toBe(2);
  });
});

describe('a plan', () => {
  beforeAll(async () => {
    planId = (await operator.post('/operator/plans', { name: 'Small', limits: UNLIMITED })).id;
    await operator.call('PUT', `/operator/workspaces/${workspaceId}/plan`, { planId });
  });

  test('gives out exactly its questions, to requests sent at once to two servers', async () => {
    await setLimits({ questions: (await earmark.get('/usage')).used.questions + 5 });
    const statuses = await onBoth(16, await newKey(), (api) => api.request('POST', '/ask', { question: 'Why?' }));
    expect([countOf(statuses, 200), countOf(statuses, 429)]).toEqual([5, 11]);
    const { used, limits } = await earmark.get('/usage');
    expect(used.questions).toBe(limits.questions);
  });

  test('then stops visitors and streams too, but not search, until the next month', async () => {
    const question = { question: 'Why?', stream: true };
    const problem = await new Api(earmark.url).problem(
      'POST',
      `/ask?workspace=${workspaceId}`,
      question,
      from('192.0.2.2'),
    );
    expect(problem).toMatchObject({ status: 429, code: 'quota_exceeded' });
    await earmark.get('/search', { q: 'why' });
    await earmark.sql(`UPDATE question_counts SET day = date_trunc('month', day)::date - 1`);
    expect((await earmark.request('POST', '/ask', { question: 'Why?' })).status).toBe(200);
  });

  test('takes only the uploads that fit, and has room again after a deletion', async () => {
    await setLimits({ storageMb: 1 });
    const upload = (api, index) =>
      api.request('POST', '/items', form({ file: [`${index}.txt`, `Note ${index}.`.padEnd(400_000)] }));
    const statuses = await onBoth(6, await newKey(), upload);
    expect([countOf(statuses, 202), countOf(statuses, 422)]).toEqual([2, 4]);
    expect((await (await upload(earmark, 6)).json()).code).toBe('quota_exceeded');
    await earmark.call('DELETE', `/items/${(await earmark.get('/items')).items[0].id}`);
    expect((await upload(earmark, 6)).status).toBe(202);
  });

  test('fails the recording that passes its minutes, which a retry finishes on a larger plan', async () => {
    await setLimits({ audioMinutes: 1 });
    const path = join(earmark.dataDir, 'talk.mp3');
    await writeSpeech(path, ['Welcome to the show.', { silence: 35 }]);
    const added = await Promise.all(
      ['One', 'Two'].map((title) => earmark.upload('talk.mp3', readFileSync(path), { title })),
    );
    const items = await Promise.all(added.map((item) => earmark.settled(item)));
    const [failed, ready] = items.toSorted((a, b) => a.status.localeCompare(b.status));
    expect([failed.error?.code, ready.status]).toEqual(['quota_exceeded', 'ready']);

    await earmark.call('DELETE', `/items/${ready.id}`);
    await setLimits({ audioMinutes: 2 });
    await earmark.ready(await earmark.post(`/items/${failed.id}/retry`, {}));
    expect((await earmark.get('/usage')).used.audioMinutes).toBeCloseTo((2 * ready.durationSeconds) / 60);
  });

  test('cannot share a name, or be deleted while in use', async () => {
    expect((await operator.problem('POST', '/operator/plans', { name: 'small', limits: UNLIMITED })).code).toBe(
      'name_taken',
    );
    expect((await operator.problem('DELETE', `/operator/plans/${planId}`)).code).toBe('plan_in_use');
    expect((await operator.get('/operator/workspaces')).workspaces).toMatchObject([
      { planId, owner: 'owner@example.com', itemCount: 3 },
    ]);
    await operator.call('PUT', `/operator/workspaces/${workspaceId}/plan`, { planId: null });
    await operator.call('DELETE', `/operator/plans/${planId}`);
    expect(await earmark.get('/usage')).toMatchObject({ plan: null, limits: UNLIMITED });
  });
});

describe('usage', () => {
  test("shows today's model calls", async () => {
    const { models } = await earmark.get('/usage', { days: 2 });
    expect(models).toContainEqual(expect.objectContaining({ task: 'transcription', provider: 'openai' }));
  });

  test('is summed by day in UTC and by model, with empty days filled in', async () => {
    await earmark.sql(
      `INSERT INTO model_calls (workspace_id, task, provider, model, input_tokens, output_tokens, cost_usd, latency_ms, succeeded, created_at)
       VALUES ($1, 'answer', 'openai', 'a', 100, 10, 0.25, 1, true, '2020-02-28T00:00Z'),
              ($1, 'answer', 'openai', 'b', 200, 20, NULL, 1, true, '2020-02-28T23:59Z'),
              ($1, 'answer', 'openai', 'a', 400, 40, 0.5, 1, true, '2020-03-01T23:59Z'),
              ($1, 'answer', 'openai', 'a', 800, 80, 1, 1, true, '2020-03-02T00:00Z')`,
      [workspaceId],
    );
    const { days, models } = await earmark.get('/usage', { days: 3, to: '2020-03-01' });
    expect(days).toMatchObject([
      { day: '2020-02-28', inputTokens: 300, outputTokens: 30, costUsd: 0.25 },
      { day: '2020-02-29', inputTokens: 0, questions: 0 },
      { day: '2020-03-01', inputTokens: 400, costUsd: 0.5 },
    ]);
    expect(models.map(({ model, unpricedCalls }) => [model, unpricedCalls])).toEqual([
      ['a', 0],
      ['b', 1],
      ['a', 0],
    ]);
  });
});
