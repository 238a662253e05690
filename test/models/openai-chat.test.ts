import { inspect } from 'node:util';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { z } from 'zod';
import type { ModelUsage } from '#libs/models/call';
import { OpenAiChat, type OpenAiChatOptions } from '#libs/models/openai/openai-chat';
import { OpenAiService, type OpenAiServiceOptions } from '#libs/models/openai/service';
import { ThinkFilter } from '#libs/models/openai/think-filter';
import { type Fault, OpenAiStandIn, type ScriptedReply, type StandInOptions } from '../support/openai-stand-in';

const QUESTION = [{ role: 'user', content: 'Why do bees dance?' }] as const;
let standIn: OpenAiStandIn;
let usage: ModelUsage[];
const options = { maxOutputTokens: 50, onUsage: (call: ModelUsage) => usage.push(call) };

afterEach(() => standIn.close());

interface Settings extends StandInOptions, OpenAiChatOptions, OpenAiServiceOptions {}

async function start(settings: Settings = {}): Promise<OpenAiChat> {
  standIn = await OpenAiStandIn.start(settings);
  usage = [];
  const service = new OpenAiService({ baseUrl: standIn.url, apiKey: standIn.apiKey, retryDelayMs: 1, ...settings });
  return new OpenAiChat(service, settings);
}

async function ask(chat: OpenAiChat, signal?: AbortSignal): Promise<string> {
  let reply = '';
  for await (const text of chat.stream(QUESTION, { ...options, signal })) reply += text;
  return reply;
}

describe('a streamed reply', () => {
  test('comes from the default model in one request, with its tokens and cost', async () => {
    const chat = await start();
    standIn.chat = () => 'To give directions.';
    expect(await ask(chat)).toBe('To give directions.');
    expect(usage).toMatchObject([{ model: 'gpt-6-luna', inputTokens: 5, outputTokens: 5, succeeded: true }]);
    expect(usage[0].costUsd).toBeCloseTo((5 * 0.1 + 5 * 0.5) / 1e6, 12);
  });

  test("costs less for what is read from the service's cache, and more for what is written to it", async () => {
    const chat = await start();
    standIn.chat = () => ({ text: 'Yes.', promptCache: { cached_tokens: 1, cache_write_tokens: 3 } });
    await ask(chat);
    expect(usage[0].costUsd).toBeCloseTo((0.1 + 0.01 + 3 * 0.125 + 0.5) / 1e6, 12);
  });

  test.each(['ollama', 'llama.cpp', 'vllm', 'lm-studio', 'groq'] as const)(
    'from %s has no reasoning in it, even when that fills the limit',
    async (flavour) => {
      const chat = await start({ flavour, model: 'qwen3' });
      standIn.chat = () => ({ reasoning: 'Let me think. '.repeat(30), text: 'Directions.' });
      expect(await ask(chat)).toBe('Directions.');
      expect(standIn.bodies('chat')[0].max_tokens).toBe(50);
      expect(usage.at(-1)).toMatchObject({ outputTokens: 108, costUsd: undefined });
    },
  );

  test('loses its opening think block, and only that, however it is divided', async () => {
    await start();
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 60, maxLength: 60 }), (sizes) => {
        const characters = '\n<think>a </b> c</think>\n\n<b>A <think> tag.'.split('');
        const filter = new ThinkFilter();
        const shown = sizes.map((size) => filter.push(characters.splice(0, size).join('')));
        expect(shown.join('') + filter.end()).toBe('<b>A <think> tag.');
      }),
      { seed: 1 },
    );
  });

  test.each([
    { model: 'gpt-6-astra' },
    { model: 'gpt-4.1' },
    { model: 'alias', flavour: 'vllm' as const, unsupported: ['max_tokens', 'stream_options', 'temperature'] },
  ])('finds the parameters that $model takes, once', async (settings) => {
    const chat = await start(settings);
    expect(await Promise.all([ask(chat), ask(chat)])).toEqual(['Hello.', 'Hello.']);
    const before = standIn.requests.length;
    await ask(chat);
    expect(standIn.requests).toHaveLength(before + 1);
  });

  test.each<[ScriptedReply, RegExp]>([
    [{ text: 'word '.repeat(100) }, /cut off/],
    [{ refusal: 'No.' }, /declined/],
    [{ text: 'Part', finishReason: 'content_filter' }, /declined/],
    [{ text: '' }, /empty/],
    [{ text: 'Part', interruption: 'end' }, /broke off/],
    [{ text: 'Part', interruption: 'disconnect' }, /could not be reached/],
    [{ text: 'Part', interruption: 'hang' }, /too long to reply/],
  ])('that is not finished throws, and is not started again: %#', async (script, message) => {
    const chat = await start({ timeoutMs: script.interruption === 'hang' ? 700 : undefined });
    standIn.chat = () => script;
    await expect(ask(chat)).rejects.toThrow(message);
    expect(usage).toMatchObject([{ succeeded: false }]);
  });

  test('stops at the server when it is cancelled or its reader leaves', async () => {
    const chat = await start();
    standIn.chat = () => ({ text: 'Part', interruption: 'hang' });
    const cancel = new AbortController();
    const cancelled = chat.stream(QUESTION, { ...options, signal: cancel.signal });
    await cancelled.next();
    cancel.abort(new Error('Cancelled'));
    await expect(cancelled.next()).rejects.toThrow('Cancelled');
    for await (const text of chat.stream(QUESTION, options)) if (text) break;
    expect(await Promise.all(standIn.requests.map(({ closed }) => closed))).toEqual([true, true]);
  });
});

describe('a structured reply', () => {
  const Mentions = z.object({
    mentions: z.array(
      z.object({
        name: z.string(),
        url: z.string().optional(),
        kind: z.string().default('other'),
        by: z.string().nullable(),
      }),
    ),
  });

  test('uses strict mode, though the schema has optional fields or is a list', async () => {
    const chat = await start();
    standIn.chat = () => ({ json: { mentions: [{ name: 'Dune', url: null, kind: null, by: null }] } });
    expect(await chat.structured(QUESTION, Mentions, options)).toEqual({
      mentions: [{ name: 'Dune', kind: 'other', by: null }],
    });
    standIn.chat = () => ({ json: { value: ['a'] } });
    expect(await chat.structured(QUESTION, z.array(z.string()), options)).toEqual(['a']);
    expect(standIn.bodies('chat').map((body) => body.response_format?.json_schema?.strict)).toEqual([true, true]);
  });

  test.each([[['json_schema']], [['json_schema', 'json_object']]])(
    'is asked for in words where %j is refused',
    async (unsupported) => {
      const chat = await start({ flavour: 'groq', model: 'llama', unsupported });
      standIn.chat = () => ({ reasoning: 'Perhaps {}.', text: 'Here it is:\n```json\n{"mentions":[]}\n```' });
      expect(await chat.structured(QUESTION, Mentions, options)).toEqual({ mentions: [] });
      expect(standIn.bodies('chat').at(-1)?.messages[0].content).toContain('"mentions"');
    },
  );

  test('of the wrong shape is put back to the model once', async () => {
    const chat = await start();
    standIn.chat = ({ messages }) => ({ json: { mentions: messages.length > 1 ? [] : 'none' } });
    expect(await chat.structured(QUESTION, Mentions, options)).toEqual({ mentions: [] });
    standIn.chat = () => 'I would rather write prose.';
    await expect(chat.structured(QUESTION, Mentions, options)).rejects.toThrow(/shape that was asked for/);
    expect(standIn.requests).toHaveLength(4);
  });

  test('is not a web page at a mistyped address', async () => {
    const chat = await start();
    standIn.failNext('web page');
    await expect(chat.structured(QUESTION, Mentions, options)).rejects.toThrow(/not in the OpenAI format/);
  });
});

describe('failures', () => {
  test.each<Fault>([{ status: 429, code: 'rate_limit_exceeded' }, { status: 503 }, { status: 408 }, 'disconnect'])(
    'are retried when they may pass: %j',
    async (fault) => {
      const chat = await start();
      standIn.failNext(fault, fault);
      expect(await ask(chat)).toBe('Hello.');
      expect(usage.map(({ succeeded }) => succeeded)).toEqual([false, false, true]);
    },
  );

  test.each<[Fault, RegExp]>([
    [{ status: 429, type: 'insufficient_quota' }, /out of credit/],
    [{ status: 429, code: 'project_spend_limit_exceeded' }, /out of credit/],
    [{ status: 400, code: 'context_length_exceeded' }, /too long/],
    [{ status: 404 }, /no model gpt-6-luna/],
    [{ status: 400 }, /^The model service refused the request \(HTTP 400\)\.$/],
  ])('are not retried when they will last: %j', async (fault, message) => {
    const chat = await start();
    standIn.failNext(fault);
    await expect(ask(chat)).rejects.toMatchObject({ message: expect.stringMatching(message), retryAfterMs: undefined });
    expect(standIn.requests).toHaveLength(1);
  });

  test('never carry the key, even in their cause', async () => {
    const error = await ask(await start({ apiKey: 'sk-mistyped' })).catch((thrown: unknown) => thrown);
    expect(error).toMatchObject({ name: 'ProviderError', message: expect.stringContaining('refused the API key') });
    expect(inspect(error, { depth: null })).not.toContain('sk-mistyped');
  });

  test('wait as long as the service asks, or hand a long wait to the caller', async () => {
    const chat = await start({ retryDelayMs: 1e6 });
    standIn.failNext({ status: 429, headers: { 'retry-after-ms': '5', 'retry-after': '900' } });
    expect(await ask(chat)).toBe('Hello.');
    standIn.failNext({ status: 429, headers: { 'retry-after': '900' } });
    await expect(ask(chat)).rejects.toMatchObject({ retryAfterMs: 900_000 });
    standIn.failNext({ status: 503, headers: { 'retry-after': new Date(Date.now() + 600_000).toUTCString() } });
    await expect(ask(chat)).rejects.toMatchObject({ retryAfterMs: expect.closeTo(600_000, -5) });
  });

  test('that keep coming pause requests, until the service has had time to recover', async () => {
    const chat = await start({ pauseMs: 500 });
    standIn.outage = { status: 500 };
    await expect(ask(chat)).rejects.toThrow(/having trouble/);
    await expect(ask(chat)).rejects.toMatchObject({ message: expect.stringContaining('paused'), retryAfterMs: 500 });
    expect(standIn.requests).toHaveLength(5);
    standIn.outage = undefined;
    await sleep(550);
    expect(await ask(chat)).toBe('Hello.');
  });

  test('go to the fallback model, and stay worth waiting for if that is misconfigured', async () => {
    const chat = await start({ model: 'gpt-5-mini', fallbackModel: 'gpt-6-luna' });
    standIn.chat = () => '{"ok":true}';
    expect(await ask(chat)).toBe('{"ok":true}');
    expect(await chat.structured(QUESTION, z.object({ ok: z.boolean() }), options)).toEqual({ ok: true });
    expect(usage.filter(({ succeeded }) => succeeded).map(({ model }) => model)).toEqual(['gpt-6-luna', 'gpt-6-luna']);
    standIn.failNext({ status: 503, headers: { 'retry-after': '60' } }, { status: 404 });
    await expect(ask(chat)).rejects.toMatchObject({ retryAfterMs: 60_000 });
  });
});

test('a server that needs no key is sent none', async () => {
  await ask(await start({ flavour: 'ollama', model: 'llama', apiKey: undefined }));
  expect(standIn.requests[0].authorization).toBeUndefined();
});
