import { Api, form } from '../support/api';
import { Browser } from '../support/browser';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { mcpClient } from '../support/mcp';
import { OpenAiStandIn } from '../support/openai-stand-in';
import { startSite } from '../support/web-server';
import { entry, rss } from '../feeds/rss';
import { operationsOf, outcomeOf, sampleOf, withRealIds } from './openapi-walk';

/** Everything private has this word in it, in its name and in its text. */
const SECRET = 'Zanzibar';
const HIVES =
  'Bees swarm in May when the hive is crowded. A keeper adds a box to give the bees room. See hivenotes.org for plans.';
const HONEY = 'Honey is taken from the hive in August. The keeper leaves the bees enough for winter.';
const PRIVATE = `Bees swarm in ${SECRET} all year, as the hive of Maria ${SECRET} shows. See ${SECRET}.org for the keeper's plans.`;

let earmark;
let site;
let standIn;
let operations;
let workspaceId;
let open;
let hidden;
let neighbour;
let neighbourKey;
let visitor;
let before;

const newVisitor = () => new Browser(earmark.url, { 'x-workspace-id': workspaceId });

/** What a caller can find out about bees. Scores are part of it: they could betray what else is in the index. */
async function viewOf(api, itemId) {
  const { conversationId: _, ...answer } = await api.post('/ask', {
    question: 'When do bees swarm?',
    mode: 'extractive',
  });
  const view = {
    answer,
    everyWebsite: (await api.post('/ask', { question: 'List every website mentioned', mode: 'extractive' })).answer,
    similar: await api.get(`/items/${itemId}/similar`),
    mentions: await api.get(`/items/${itemId}/mentions`),
    items: await api.get('/items'),
    collections: await api.get('/collections'),
    asYouType: await api.get('/search', { q: 'zanz', prefix: true, mode: 'keyword' }),
    misspelt: await api.get('/search', { q: 'zansibar', mode: 'keyword' }),
    // A private word must not make a public near miss disappear either.
    nearMiss: await api.get('/search', { q: 'keepers swarn', mode: 'keyword' }),
  };
  for (const mode of ['keyword', 'semantic', 'hybrid'])
    view[mode] = await api.get('/search', { q: 'bees swarm hive', mode });
  return view;
}

async function fill(api) {
  const collectionId = await api.collection('Bees');
  const [{ id }] = [
    await api.addText('Hives', HIVES, { collectionId }),
    await api.addText('Honey', HONEY, { collectionId }),
  ];
  return { collectionId, itemId: id };
}

async function follow(api) {
  const stop = new AbortController();
  const response = await api.request('GET', '/events', undefined, { signal: stop.signal });
  const stream = { text: '', stop: () => stop.abort() };
  const collect = new WritableStream({ write: (text) => void (stream.text += text) });
  response.body
    .pipeThrough(new TextDecoderStream())
    .pipeTo(collect)
    .catch(() => {});
  return stream;
}

let events;

beforeAll(async () => {
  site = await startSite({ '/feed': rss([entry('one', { title: SECRET })], `<title>${SECRET} Talk</title>`) });
  standIn = await OpenAiStandIn.start();
  standIn.chat = () => ({ refusal: 'No.' });
  earmark = await Earmark.start({
    env: {
      EARMARK_VISITOR_RATE_LIMIT: '0',
      EARMARK_VISITOR_QUESTIONS: '0',
      EARMARK_EMBEDDER: 'openai',
      EARMARK_EMBEDDER_BASE_URL: standIn.url,
      EARMARK_EMBEDDER_API_KEY: standIn.apiKey,
    },
  });
  operations = await operationsOf(earmark);
  workspaceId = (await earmark.get('/workspace')).id;
  neighbour = await Browser.owner(earmark);
  const heir = await Browser.invited(earmark, `${SECRET}@example.com`, 'admin');
  await neighbour.post('/workspace/transfer', { userId: (await heir.user()).id });
  await neighbour.post(`/workspaces/${workspaceId}/leave`);
  await neighbour.post('/workspaces', { name: 'Next door' });
  neighbourKey = new Api(
    earmark.url,
    (await neighbour.post('/keys', { name: 'All', scopes: ['read', 'write', 'delete', 'admin'] })).key,
  );

  open = await fill(earmark);
  await earmark.call('PUT', `/collections/${open.collectionId}/visibility`, { isPublic: true });
  neighbourKey.own = await fill(neighbourKey);
  visitor = newVisitor();
  before = {
    visitor: await viewOf(visitor, open.itemId),
    neighbour: await viewOf(neighbourKey, neighbourKey.own.itemId),
  };

  events = { own: await follow(earmark), neighbour: await follow(neighbourKey) };
  const collectionId = await earmark.collection(`${SECRET} files`);
  const batch = await earmark.post(
    '/batches',
    form({ collectionId, files: [`${SECRET}.txt`, `${PRIVATE} The bees swarn.`] }),
  );
  await eventually(async () => expect((await earmark.get(`/batches/${batch.id}`)).ready).toBe(1));
  const item = await earmark.addText(`${SECRET} hives`, PRIVATE, { collectionId });
  await earmark.post('/feeds', { url: `${site.url}/feed`, backfill: 0 });
  await earmark.post('/keys', { name: SECRET, scopes: ['read'] });
  await earmark.post('/invitations', { email: `${SECRET}2@example.com`, role: 'listener' });
  const { conversationId } = await earmark.post('/ask', { question: `When do bees swarm in ${SECRET}?` });
  hidden = { collectionId, itemId: item.id, itemIds: [item.id], conversationId };
});
afterAll(async () => {
  await earmark.stop();
  await standIn.close();
  site.close();
});

const hasSecret = (text) => text.toLowerCase().includes(SECRET.toLowerCase());

test('the private content is there to be found by those who may', async () => {
  const view = await viewOf(earmark, open.itemId);
  const showing = Object.keys(view).filter((name) => hasSecret(JSON.stringify(view[name])));
  expect(showing).toEqual(
    expect.arrayContaining(['everyWebsite', 'similar', 'asYouType', 'misspelt', 'keyword', 'semantic', 'hybrid']),
  );
});

test('nothing that another workspace sees has changed with it', async () => {
  expect(await viewOf(neighbourKey, neighbourKey.own.itemId)).toEqual(before.neighbour);
});

test('nothing that a visitor sees has changed with it, though a member has just asked the same', async () => {
  expect(before.visitor.answer.answer).toContain('May');
  expect(await viewOf(visitor, open.itemId)).toEqual(before.visitor);
});

test('progress events stay in their workspace', async () => {
  const { id } = await neighbourKey.post('/items', { text: 'A later event, which shows that the stream was open.' });
  await eventually(() => expect(events.neighbour.text).toContain(id));
  expect(events.own.text).toContain(hidden.itemId);
  expect(events.own.text).not.toContain(id);
  expect(events.neighbour.text).not.toContain(hidden.itemId);
  for (const stream of Object.values(events)) stream.stop();
  await neighbourKey.ready({ id });
});

test('a cached model result is not served to another workspace, whose timing would show who else has that text', async () => {
  const callsFor = async (api) => {
    const already = standIn.requests.length;
    await new Api(earmark.url, api.key).get('/search', { q: 'a query that nobody has made', mode: 'semantic' });
    return standIn.requests.length - already;
  };
  expect([await callsFor(earmark), await callsFor(earmark), await callsFor(neighbourKey)]).toEqual([1, 0, 1]);
});

describe.each([
  ['the owner of another workspace', () => neighbour],
  ["another workspace's key", () => neighbourKey],
  ['a visitor', () => visitor],
])('%s', (_, callerOf) => {
  const inWorkspace = () => operations.filter(({ access }) => !['anyone', 'account', 'operator'].includes(access));
  const send = ({ method, query, body }, path, given) =>
    outcomeOf(
      callerOf().request(
        method,
        `${path}?${new URLSearchParams(sampleOf(query, given)).toString()}`,
        body && sampleOf(body, given),
      ),
    );
  const isRefusal = ({ status }, { access }) =>
    status === 404 || (callerOf() === visitor && access !== 'listen' && status === 401);

  test('gets 404 for a real id in any path', async () => {
    const mistakes = [];
    for (const operation of inWorkspace().filter(({ path }) => path.includes('{'))) {
      const path = await withRealIds(earmark, operation.path.replace(/^\/items\/\{id\}/, `/items/${hidden.itemId}`));
      const outcome = await send(operation, path);
      if (!isRefusal(outcome, operation) || hasSecret(outcome.text))
        mistakes.push(`${operation.name}: ${outcome.status} ${outcome.text}`);
    }
    expect(mistakes).toEqual([]);
  });

  test('gets nothing from any list, nor by a real id in a query or a body', async () => {
    const mistakes = [];
    for (const operation of inWorkspace().filter(({ path }) => !path.includes('{'))) {
      const fields = Object.keys({ ...operation.query.properties, ...operation.body?.properties });
      const attempts = fields.filter((name) => name in hidden).map((name) => ({ [name]: hidden[name] }));
      for (const ids of operation.method === 'GET' ? [{}, ...attempts] : attempts) {
        const outcome = await send(operation, operation.path, {
          ...ids,
          q: 'bees',
          question: 'Where do bees swarm?',
          ...(operation.path === '/items' && { text: 'Text.' }),
          ...(operation.path === '/feeds' && { url: `${site.url}/feed` }),
        });
        const tookTheId = operation.method !== 'GET' && outcome.status < 400;
        if (tookTheId || outcome.status >= 500 || hasSecret(outcome.text))
          mistakes.push(`${operation.name} ${Object.keys(ids).join()}: ${outcome.status} ${outcome.text}`);
      }
    }
    expect(mistakes).toEqual([]);
  });
});

test("no MCP tool shows another workspace's content", async () => {
  const [owner, other] = [await mcpClient(earmark), await mcpClient(neighbourKey)];
  const words = { query: 'bees swarm', question: 'List every website mentioned' };
  for (const { name, inputSchema } of (await owner.listTools()).tools) {
    const reveals = async (client, ids) =>
      hasSecret(
        JSON.stringify(await client.callTool({ name, arguments: sampleOf(inputSchema, { ...words, ...ids }) })),
      );
    const seen = {
      name,
      byOwner: await reveals(owner, hidden),
      byId: await reveals(other, hidden),
      unasked: await reveals(other, {}),
    };
    expect(seen).toEqual({ name, byOwner: true, byId: false, unasked: false });
  }
  await Promise.all([owner.close(), other.close()]);
});

describe('a public collection', () => {
  test('is found by its id, and its media plays with no cookie and no header, unlike a private one', async () => {
    const stranger = new Api(earmark.url);
    expect(await stranger.get(`/public/collections/${open.collectionId}`)).toMatchObject({ name: 'Bees', workspaceId });
    expect((await stranger.problem('GET', `/public/collections/${hidden.collectionId}`)).status).toBe(404);
    const media = await stranger.request('GET', `/items/${open.itemId}/media`);
    expect([await media.text(), media.headers.get('cache-control')]).toEqual([HIVES, 'private, no-cache']);
    expect((await stranger.problem('GET', `/items/${hidden.itemId}/media`)).status).toBe(401);
  });

  test("keeps each visitor's conversations to that visitor", async () => {
    const [first, second] = [newVisitor(), newVisitor()];
    const { conversationId } = await first.post('/ask', { question: 'When is honey taken?' });
    await second.post('/ask', { question: 'When do bees swarm?' });
    expect((await first.get('/conversations')).conversations).toMatchObject([{ id: conversationId }]);
    for (const other of [second, earmark])
      expect((await other.problem('GET', `/conversations/${conversationId}`)).status).toBe(404);
    second.cookies.set('earmark.visitor', workspaceId);
    expect((await second.get('/conversations')).total).toBe(0);
  });

  test('closes at once when it is made private', async () => {
    await earmark.call('PUT', `/collections/${open.collectionId}/visibility`, { isPublic: false });
    for (const path of ['/search?q=bees', `/items/${open.itemId}/media`, '/conversations'])
      expect((await visitor.problem('GET', path)).status).toBe(401);
  });
});

test('deleting a workspace leaves none of its text in any table', async () => {
  const heir = await Browser.signedIn(earmark.url, `${SECRET}@example.com`);
  await heir.call('DELETE', '/workspace?name=My library');
  const tables = await earmark.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
  const holding = [];
  for (const { tablename } of tables) {
    const rows = await earmark.sql(`SELECT FROM ${tablename} AS row WHERE row::text ILIKE ANY($1)`, [
      [`%${SECRET}%`, `%${workspaceId}%`],
    ]);
    if (rows.length > 0) holding.push(tablename);
  }
  // The former owner's account, whose address has the word in it, remains.
  expect(
    holding.filter((table) => !['users', 'security_events', 'rate_counters', 'discarded_files'].includes(table)),
  ).toEqual([]);
});
