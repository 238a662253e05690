import { join } from 'node:path';
import { Earmark, runCli } from '../support/earmark';
import { eventually } from '../support/eventually';
import { OpenAiStandIn } from '../support/openai-stand-in';
import { writeSpeech } from '../support/speech';

let earmark;
let standIn;

beforeAll(async () => {
  standIn = await OpenAiStandIn.start();
  const service = (name) => ({
    [name]: 'openai',
    [`${name}_BASE_URL`]: standIn.url,
    [`${name}_API_KEY`]: standIn.apiKey,
  });
  // The queues stay on PostgreSQL in the scaled suite too, since a test looks into their table.
  earmark = await Earmark.start({
    env: { ...service('EARMARK_EMBEDDER'), ...service('EARMARK_TRANSCRIBER'), REDIS_URL: '' },
  });
});

afterAll(async () => {
  await earmark.stop();
  await standIn.close();
});

test('every call is recorded with its cost and trace id, and identical work is not paid for twice', async () => {
  const path = join(earmark.dataDir, 'talk.wav');
  await writeSpeech(path, 'The ferry leaves at noon on weekdays.');
  const first = await earmark.ready(await earmark.uploadFile(path));
  const paid = standIn.requests.length;
  expect(standIn.requests.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['transcriptions', 'embeddings']));

  const copy = await earmark.ready(await earmark.uploadFile(path, { collectionId: await earmark.collection() }));
  await earmark.ready(await earmark.post(`/items/${first.id}/retry`, { fromStart: true }));
  expect(await earmark.get(`/items/${copy.id}/content`)).toEqual(await earmark.get(`/items/${first.id}/content`));
  expect(standIn.requests).toHaveLength(paid);

  const trace_id = earmark.logs().find(({ route }) => route === '/api/v1/items').traceId;
  await eventually(async () => {
    const calls = await earmark.sql('SELECT * FROM model_calls ORDER BY created_at');
    expect(calls).toHaveLength(paid);
    expect(calls[0]).toMatchObject({
      task: 'transcription',
      provider: 'openai',
      model: 'gpt-transcribe',
      succeeded: true,
      trace_id,
    });
    expect(calls.at(-1)).toMatchObject({
      task: 'embedding',
      input_tokens: expect.any(Number),
      cost_usd: expect.any(Number),
    });
  });
});

test('an item waits out a rate limit, saying why, without using an attempt', async () => {
  standIn.failNext({ status: 429, code: 'rate_limit_exceeded', headers: { 'retry-after': '600' } });
  const item = await earmark.post('/items', { text: 'Tickets are sold on board.' });
  await eventually(async () =>
    expect(await earmark.get(`/items/${item.id}`)).toMatchObject({ status: 'queued', waitingFor: expect.any(String) }),
  );
  await eventually(async () =>
    expect(await earmark.sql('SELECT state, attempts_made FROM bullmq.job')).toEqual([
      { state: 'delayed', attempts_made: 0 },
    ]),
  );
  expect(await earmark.post(`/items/${item.id}/cancel`)).toMatchObject({ status: 'cancelled', waitingFor: null });
});

test("a refusal fails the item without the provider's words or the key, and a retry mends it", async () => {
  await earmark.restart();
  standIn.failNext({ status: 401, code: 'invalid_api_key', message: `Incorrect key ${standIn.apiKey}` });
  const item = await earmark.settled(await earmark.post('/items', { text: 'Bicycles travel free.' }));
  expect(item.error.code).toBe('provider_error');
  expect(JSON.stringify([item, earmark.logs()])).not.toContain(standIn.apiKey);
  await earmark.ready(await earmark.post(`/items/${item.id}/retry`));
});

test('doctor warns of a model that is to be shut down, and of one that only its fallback stands in for', async () => {
  const { stdout } = await runCli(['doctor', '--json'], {
    ...earmark.env,
    EARMARK_TRANSCRIBER_MODEL: 'whisper-1',
    EARMARK_CHAT_BASE_URL: standIn.url,
    EARMARK_CHAT_API_KEY: standIn.apiKey,
    EARMARK_SUMMARY_MODEL: 'gpt-5-mini',
    EARMARK_FALLBACK_MODEL: 'gpt-6.1-terra',
  });
  const findings = Object.fromEntries(JSON.parse(stdout).findings.map((finding) => [finding.check, finding]));
  expect(findings).toMatchObject({
    embeddings: { status: 'ok' },
    speech: { status: 'warning', detail: expect.stringContaining('2027-02-26') },
    answers: { status: 'ok', detail: 'gpt-6-luna answers.' },
    summaries: { status: 'warning', detail: expect.stringContaining('gpt-5-mini failed') },
  });
});
