import { AccessGuard } from '#src/accounts/access/access.guard';
import { Api } from '../support/api';
import { Browser, tokenOf } from '../support/browser';
import { Earmark } from '../support/earmark';
import { mcpClient } from '../support/mcp';
import { operationsOf, outcomeOf, sampleOf, withUnknownIds } from './openapi-walk';

// The rules, written out again on purpose: a change to the product's table has to be made here too.
const ADMITS = {
  stranger: [],
  'unknown key': [],
  visitor: ['listen'],
  'read key': ['listen', 'read'],
  'write key': ['write'],
  'delete key': ['delete'],
  'admin key': ['admin'],
  'configured key': ['listen', 'read', 'write', 'delete', 'admin'],
  listener: ['account', 'listen', 'read'],
  member: ['account', 'listen', 'read', 'write', 'delete'],
  admin: ['account', 'listen', 'read', 'write', 'delete', 'admin'],
  owner: ['account', 'listen', 'read', 'write', 'delete', 'admin', 'owner'],
  // These two own other workspaces, and name this one, which has a public collection.
  outsider: ['account', 'listen'],
  operator: ['account', 'operator', 'listen'],
};
const RULES = ['anyone', ...new Set(Object.values(ADMITS).flat())];

const OPEN_TO_ANYONE = [
  'GET /openapi.json',
  'GET /public/collections/{id}',
  'GET /session',
  'POST /session',
  'DELETE /session',
  'POST /session/second-factor',
  'POST /session/google',
  'GET /session/google/callback',
  'POST /setup',
  'POST /password-resets',
  'POST /password-resets/complete',
  'POST /registrations',
  'POST /registrations/complete',
  'POST /invitations/preview',
  'POST /invitations/accept',
];
/** Routes that a reader may call although they are not GET. */
const HARMLESS = ['POST /ask', 'POST /chat/completions', 'POST /recommendations', 'DELETE /conversations/{id}'];

const callers = {};
let earmark;
let operations;

beforeAll(async () => {
  const env = { EARMARK_VISITOR_RATE_LIMIT: '0', EARMARK_VISITOR_QUESTIONS: '0', EARMARK_WORKSPACES_PER_USER: '1' };
  earmark = await Earmark.start({ env, args: ['--no-worker'] });
  const named = { 'x-workspace-id': (await earmark.get('/workspace')).id };
  await earmark.call('PUT', `/collections/${await earmark.collection()}/visibility`, { isPublic: true });

  const operator = await Browser.owner(earmark, 'operator@example.com');
  for (const role of ['listener', 'member', 'admin'])
    callers[role] = await Browser.invited(earmark, `${role}@example.com`, role);
  callers.owner = await Browser.invited(earmark, 'owner@example.com', 'admin');
  await operator.post('/workspace/transfer', { userId: (await callers.owner.user()).id });
  await operator.post(`/workspaces/${named['x-workspace-id']}/leave`);
  await operator.post('/workspaces', { name: 'Elsewhere' });
  const outsider = await Browser.invited(operator, 'outsider@example.com', 'admin');
  await outsider.post('/workspaces', { name: 'Further away' });
  operator.headers = outsider.headers = named;

  for (const scope of ['read', 'write', 'delete', 'admin'])
    callers[`${scope} key`] = new Api(earmark.url, (await earmark.post('/keys', { name: scope, scopes: [scope] })).key);
  Object.assign(callers, {
    operator,
    outsider,
    stranger: new Api(earmark.url),
    visitor: new Browser(earmark.url, named),
    'unknown key': new Api(earmark.url, 'em_unknown'),
    'configured key': earmark,
  });
  operations = await operationsOf(earmark);
});
afterAll(() => earmark.stop());

describe('the OpenAPI document', () => {
  const namesOf = (test) => operations.filter(test).map(({ name }) => name);

  test('declares a rule for every route', () => {
    expect(operations.length).toBeGreaterThan(80);
    expect(namesOf(({ access }) => !RULES.includes(access))).toEqual([]);
  });

  test('opens no route to anyone but those that are meant to be', () => {
    expect(new Set(namesOf(({ access }) => access === 'anyone'))).toEqual(new Set(OPEN_TO_ANYONE));
  });

  test('lets readers change nothing, and writers delete nothing', () => {
    const forReaders = namesOf(({ method, access }) => method !== 'GET' && ['listen', 'read'].includes(access));
    expect(new Set(forReaders)).toEqual(new Set(HARMLESS));
    expect(namesOf(({ method, access }) => method === 'DELETE' && access === 'write')).toEqual([]);
  });
});

test('a route that declares no rule is refused', async () => {
  const context = { getHandler: () => function undeclared() {} };
  await expect(new AccessGuard().canActivate(context)).rejects.toMatchObject({ status: 403 });
});

/** The ids are unknown and the body is no object, so a request that gets past the guard changes next to nothing. */
const knock = (caller, { method, path, body }) =>
  outcomeOf(caller.request(method, withUnknownIds(path), body ? [] : undefined));

function wasTurnedAway({ status, text }) {
  return status === 401 || status === 403 || (status === 404 && text.includes('There is no such workspace.'));
}

describe.each(Object.keys(ADMITS))('the %s', (name) => {
  test('gets through to exactly the routes that its rules allow', async () => {
    const mistakes = [];
    for (const operation of operations.filter(({ access }) => access !== 'anyone')) {
      const outcome = await knock(callers[name], operation);
      // The operator's routes look for a workspace themselves, and find none with an unknown id.
      const gotThrough = operation.path.startsWith('/operator/')
        ? ![401, 403].includes(outcome.status)
        : !wasTurnedAway(outcome);
      if (outcome.status >= 500 || gotThrough !== ADMITS[name].includes(operation.access))
        mistakes.push(`${operation.name} (${operation.access}): ${outcome.status} ${outcome.text}`);
    }
    expect(mistakes).toEqual([]);
  });

  test('can call the MCP tools if it may read, and none of them otherwise', async () => {
    const reader = await mcpClient(earmark);
    const { tools } = await reader.listTools();
    await reader.close();
    expect(tools.filter(({ annotations }) => !annotations?.readOnlyHint)).toEqual([]);

    const { key, cookie = '', headers } = callers[name];
    const statuses = [];
    for (const tool of tools) {
      const params = { name: tool.name, arguments: sampleOf(tool.inputSchema, { itemId: crypto.randomUUID() }) };
      const response = await fetch(`${earmark.url}/mcp`, {
        method: 'POST',
        headers: {
          ...headers,
          ...(key ? { authorization: `Bearer ${key}` } : { cookie }),
          'content-type': 'application/json',
          accept: 'application/json, text/event-stream',
        },
        body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params }),
      });
      const text = await response.text();
      statuses.push(
        wasTurnedAway({ status: response.status, text }) ? 'refused' : text.includes('"result"') && 'served',
      );
    }
    expect(statuses).toEqual(tools.map(() => (ADMITS[name].includes('read') ? 'served' : 'refused')));
  });
});

test('a key is not widened by the cookie beside it, nor moved by naming another workspace', async () => {
  const headers = { cookie: callers.owner.cookie };
  expect((await callers['read key'].problem('GET', '/members', undefined, { headers })).status).toBe(403);
  expect((await callers['unknown key'].problem('GET', '/items', undefined, { headers })).status).toBe(401);
  const [other] = (await callers.operator.get('/session')).workspaces;
  expect((await callers['read key'].get('/workspace', { workspace: other.id })).id).not.toBe(other.id);
});

test('an admin key hands out nothing that it lacks', async () => {
  const key = callers['admin key'];
  const listener = await callers.listener.user();
  for (const [method, path, body] of [
    ['POST', '/keys', { name: 'Wider', scopes: ['delete'] }],
    ['POST', '/invitations', { email: 'accomplice@example.com', role: 'admin' }],
    ['PATCH', `/members/${listener.id}`, { role: 'member' }],
  ]) {
    expect((await key.problem(method, path, body)).detail).toMatch(/cannot grant what it lacks/);
  }
});

test('a role counts only in its own workspace', async () => {
  const { operator, listener } = callers;
  operator.headers = {};
  const invitation = await operator.post('/invitations', { email: 'listener@example.com', role: 'admin' });
  await listener.post('/invitations/accept', { token: tokenOf(invitation.link) });
  expect((await listener.get('/members')).total).toBe(3);
  const first = (await earmark.get('/workspace')).id;
  expect((await listener.problem('GET', `/members?workspace=${first}`)).code).toBe('forbidden');
});
