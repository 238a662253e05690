import { fileURLToPath } from 'node:url';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import OpenAI from 'openai';
import { column, pdfOf } from '../support/documents';
import { Earmark } from '../support/earmark';
import { mcpClient } from '../support/mcp';
import { OpenAiStandIn } from '../support/openai-stand-in';

const CAPTIONS = `WEBVTT

00:00:00.000 --> 00:00:05.000
<v Ann>Welcome to a show about bees and their hives.

00:01:05.000 --> 00:01:10.000
<v Bob>Bees swarm in May, when the hive is crowded.

00:02:00.000 --> 00:02:05.000
<v Ann>I recommend hivenotes.org for plans of a hive.
`;
const TOOLS = ['search', 'ask', 'get_mentions', 'get_similar_items', 'list_collections', 'list_items', 'read_item'];

let standIn;
let earmark;
let collectionId;
let episode;
let leaflet;

/** The stand-in writes `text`, and cites the first source for it. Anything else that it is asked, it declines. */
function writes(text, reply = {}) {
  standIn.chat = ({ stream, messages }) => {
    const { sources } = JSON.parse(messages[1].content);
    if (!stream || !sources) return { refusal: 'No.' };
    const { n } = sources.find((source) => source.text.includes('swarm in May')) ?? sources[0];
    return { text: `${text} [${n}: "Bees swarm in May"].`, ...reply };
  };
}

beforeAll(async () => {
  standIn = await OpenAiStandIn.start();
  writes('Bees swarm in May');
  earmark = await Earmark.start({
    env: { EARMARK_MODELS: 'light', OPENAI_BASE_URL: standIn.url, OPENAI_API_KEY: standIn.apiKey },
  });
  collectionId = await earmark.collection('Hive Talk: Folge Ü');
  const pages = ['A hive of bees needs shade in summer.', 'Honey is taken from the hive in August.'];
  [episode, leaflet] = await Promise.all(
    [
      earmark.upload('talk.vtt', CAPTIONS, { title: 'Swarms ](x) <b>', collectionId }),
      earmark.upload('leaflet.pdf', await pdfOf(pages.map((line) => column([line]))), { title: 'Leaflet' }),
    ].map(async (added) => earmark.ready(await added)),
  );
});
afterAll(async () => {
  await earmark.stop();
  await standIn.close();
});

describe('MCP', () => {
  let client;
  beforeAll(async () => {
    client = await mcpClient(earmark);
    // Having seen the tools, the client checks each result against its schema.
    await client.listTools();
  });
  afterAll(() => client.close());

  const call = async (name, input) => {
    const result = await client.callTool({ name, arguments: input });
    if (result.isError) throw new Error(result.content[0].text);
    expect(JSON.parse(result.content[0].text)).toEqual(result.structuredContent);
    return result.structuredContent;
  };

  test.each([
    ['2026-07-28', { pin: '2026-07-28' }],
    ['2025-11-25', 'legacy'],
  ])('serves a client of revision %s', async (revision, mode) => {
    const other = await mcpClient(earmark, mode);
    expect(other.getNegotiatedProtocolVersion()).toBe(revision);
    expect((await other.listTools()).tools.map(({ name }) => name)).toEqual(TOOLS);
    expect((await other.callTool({ name: 'list_items', arguments: {} })).structuredContent.total).toBe(2);
    await other.close();
  });

  test('search and ask link to the second or the page', async () => {
    const { hits } = await call('search', { query: 'honey\u0000 August', limit: 1 });
    expect(hits).toMatchObject([{ title: 'Leaflet', link: `${earmark.url}/items/${leaflet.id}?page=2` }]);
    const { citations } = await call('ask', { question: 'When do bees swarm?', collectionId });
    expect(citations).toMatchObject([{ start: 65, link: `${earmark.url}/items/${episode.id}?t=65` }]);
  });

  test('lists collections, items, mentions and similar items', async () => {
    expect((await call('list_collections', {})).collections[0]).toMatchObject({ id: collectionId, itemCount: 1 });
    const { nextCursor } = await call('list_items', { limit: 1, sort: 'title' });
    expect((await call('list_items', { cursor: nextCursor, sort: 'title' })).items).toMatchObject([{ id: episode.id }]);
    const { mentions } = await call('get_mentions', { itemId: episode.id, type: 'website' });
    expect(mentions).toMatchObject([
      { name: 'hivenotes.org', locations: [{ link: expect.stringContaining('?t=12') }] },
    ]);
    expect((await call('get_similar_items', { itemId: episode.id })).items).toMatchObject([{ id: leaflet.id }]);
  });

  test('reads a span of time or a page', async () => {
    const span = await call('read_item', { itemId: episode.id, start: 67, end: 120 });
    expect(span).toMatchObject({ segments: [{ speaker: 'Bob', start: 65 }], nextOffset: null });
    expect((await call('read_item', { itemId: leaflet.id, page: 2 })).segments).toMatchObject([{ page: 2 }]);
  });

  test('reads a long text in parts that add up to it, splitting no character', async () => {
    const { id } = await earmark.post('/items', { text: `Short.\n\n${'a🐝'.repeat(120)}\n\nEnd.` });
    await earmark.ready({ id });
    const parts = [];
    for (let offset = 0; offset !== null;) {
      const part = await call('read_item', { itemId: id, maxCharacters: 101, offset });
      parts.push(part.segments.map(({ text }) => text).join(''));
      offset = part.nextOffset;
    }
    expect(parts.filter((part) => part.length > 101 || !part.isWellFormed())).toEqual([]);
    const { segments } = await earmark.get(`/items/${id}/content`);
    expect(parts.join('')).toBe(segments.map(({ text }) => text).join(''));
    await earmark.call('DELETE', `/items/${id}`);
  });

  test('tells the agent what it got wrong', async () => {
    await expect(call('read_item', { itemId: collectionId })).rejects.toThrow('There is no such item. (not_found)');
    await expect(call('read_item', { itemId: episode.id, page: 1 })).rejects.toThrow('This item has no pages.');
    await expect(call('search', { query: 'bees', limit: 5000 })).rejects.toThrow(/limit/);
  });

  test('keeps to the rules of the HTTP transport', async () => {
    const authorization = `Bearer ${earmark.key}`;
    const send = (method, headers, query = '') => fetch(`${earmark.url}/mcp${query}`, { method, headers });
    const keyless = await send('POST', {}, `?access_token=${earmark.key}`);
    expect([keyless.status, keyless.headers.get('www-authenticate')]).toEqual([401, 'Bearer']);
    expect((await send('POST', { authorization, origin: 'https://elsewhere.example' })).status).toBe(403);
    expect((await send('GET', { authorization, accept: 'text/event-stream' })).status).toBe(405);
    const metadata = await fetch(`${earmark.url}/.well-known/oauth-protected-resource/mcp`);
    expect(await metadata.json()).toMatchObject({ resource: `${earmark.url}/mcp` });
  });

  test.each([['auto'], ['legacy']])('`earmark mcp` serves the same over stdio (%s negotiation)', async (mode) => {
    const args = [fileURLToPath(new URL('../../dist/apps/cli/main.js', import.meta.url)), 'mcp'];
    const local = new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode } });
    await local.connect(
      new StdioClientTransport({
        command: process.execPath,
        args,
        env: { EARMARK_URL: earmark.url, EARMARK_API_KEY: earmark.key },
      }),
    );
    expect((await local.listTools()).tools).toEqual((await client.listTools()).tools);
    const search = { name: 'search', arguments: { query: 'swarm' } };
    expect((await local.callTool(search)).structuredContent).toEqual(await call(search.name, search.arguments));
    expect((await local.callTool({ name: 'read_item', arguments: { itemId: collectionId } })).isError).toBe(true);
    await local.close();
  });
});

describe('the OpenAI-compatible routes', () => {
  const question = { role: 'user', content: 'When do bees swarm?' };
  /** An answer that has been given before comes from the cache. */
  const unasked = (word) => ({ role: 'user', content: `In which month do ${word} swarm from the hive?` });
  const openai = (apiKey = earmark.key) => new OpenAI({ baseURL: `${earmark.url}/api/v1`, apiKey });
  const complete = (messages, model = 'earmark') =>
    openai().chat.completions.create({ model, messages, temperature: 0.7 });
  const streamed = async (messages) =>
    (await openai().chat.completions.stream({ model: 'earmark', messages }).finalChatCompletion()).choices[0];

  test('list the library and each collection as a model', async () => {
    const twin = await earmark.collection('hive talk — folge ü');
    const { data } = await openai().models.list();
    expect(data.map(({ id }) => id)).toEqual([
      'earmark',
      'earmark:hive-talk-folge-ü',
      'earmark:uploads',
      `earmark:${twin}`,
    ]);
    expect(await openai().models.retrieve(`earmark:${collectionId}`)).toEqual(data[1]);
  });

  test('answer with a link for each citation, the same whether streamed or not', async () => {
    const { choices, earmark: data } = await complete([{ role: 'system', content: 'Be brief.' }, question]);
    expect(choices[0].message.content).toBe(
      `Bees swarm in May [1].\n\nSources:\n- [1] [Swarms \\](x) \\<b>, 1:05](${earmark.url}/items/${episode.id}?t=65)`,
    );
    expect(data).toMatchObject({ answered: true, mode: 'generated', citations: [{ itemId: episode.id }] });
    expect(await streamed([question])).toMatchObject({
      finish_reason: 'stop',
      message: { content: choices[0].message.content },
    });
  });

  test("ask only the model's collection, and take a question in parts", async () => {
    standIn.requests.length = 0;
    await complete(
      [{ role: 'user', content: [{ type: 'text', text: 'When is honey taken from the hive?' }] }],
      'earmark:uploads',
    );
    const sent = JSON.stringify(standIn.bodies('chat'));
    expect(sent).toContain('August');
    expect(sent).not.toContain('crowded');
  });

  test('pass earlier turns on, without their list of sources', async () => {
    const { choices } = await complete([question]);
    standIn.requests.length = 0;
    await complete([question, choices[0].message, { role: 'user', content: 'And why?' }]);
    const sent = JSON.stringify(standIn.bodies('chat')[0]);
    expect(sent).toContain('When do bees swarm?');
    expect(sent).not.toContain('Sources:');
  });

  test('keep an image or a tag in the answer from being rendered, wherever the stream is cut', async () => {
    for (const padding of ['Bees', 'Beess']) {
      writes(`${padding}![x](https://elsewhere.example/a.png) <img src=x> swarm in May`);
      expect((await streamed([unasked(padding)])).message.content).toContain(
        '!\\[x](https://elsewhere.example/a.png) \\<img',
      );
    }
  });

  test('fall back on a quoted answer when the model breaks off', async () => {
    writes('Bees swarm in May', { interruption: 'disconnect' });
    expect((await streamed([unasked('bees')])).message.content).toMatch(
      /when the hive is crowded[^]+could not answer[^]+Sources:/,
    );
  });

  test('give errors that the client can show', async () => {
    await expect(openai('em_unknown').models.list()).rejects.toThrow('401 This API key is not known here.');
    await expect(complete([question], 'gpt-6-luna')).rejects.toMatchObject({ status: 404, code: 'model_not_found' });
    await expect(complete([{ role: 'system', content: 'Hello' }])).rejects.toThrow(/must hold a question/);
    await earmark.sql(
      `INSERT INTO plans (name, questions, is_default) VALUES ('None', 0, false); UPDATE workspaces SET plan_id = (SELECT id FROM plans)`,
    );
    await expect(streamed([question])).rejects.toMatchObject({ status: 429, type: 'insufficient_quota' });
  });
});
