import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api } from '../support/api';
import { Browser, PASSWORD, tokenOf } from '../support/browser';
import { Earmark, runCli } from '../support/earmark';

let earmark;
let owner;

const accept = (browser, link, fields = { name: 'New', password: PASSWORD }) =>
  browser.request('POST', '/invitations/accept', { token: tokenOf(link), ...fields });
const logged = async (api, type) => (await api.get('/security-log', { type })).events.map(({ detail }) => detail);
const keyOf = async (api, fields) => new Api(earmark.url, (await api.post('/keys', { name: 'Key', ...fields })).key);

beforeAll(async () => {
  earmark = await Earmark.start({ args: ['--no-worker'] });
  owner = await Browser.owner(earmark);
});
afterAll(() => earmark.stop());

describe('an invitation', () => {
  const invite = (email, role = 'listener') => owner.post('/invitations', { email, role });

  test('comes as a link when there is no email, and works once', async () => {
    const { link } = await invite('Ada@Example.com', 'member');
    const ada = new Browser(earmark.url);
    expect(await ada.post('/invitations/preview', { token: tokenOf(link) })).toEqual({
      workspaceName: 'My library',
      email: 'ada@example.com',
      role: 'member',
      hasAccount: false,
    });
    expect((await accept(ada, link, {})).status).toBe(400);
    expect((await accept(ada, link)).status).toBe(200);
    expect((await ada.get('/session')).workspaces).toMatchObject([{ role: 'member' }]);
    expect((await accept(new Browser(earmark.url), link)).status).toBe(410);
    expect((await owner.problem('POST', '/invitations', { email: 'ada@example.com', role: 'admin' })).code).toBe(
      'already_member',
    );
  });

  test('expires, gets a new link when it is resent, and can be cancelled', async () => {
    const first = await invite('late@example.com');
    const isOpen = async ({ link }) =>
      (await owner.request('POST', '/invitations/preview', { token: tokenOf(link) })).ok;
    await earmark.sql('UPDATE invitations SET expires_at = now()');
    expect(await isOpen(first)).toBe(false);
    expect((await owner.get('/invitations')).invitations).toMatchObject([{ id: first.id, expired: true }]);

    const second = await owner.post(`/invitations/${first.id}/resend`);
    expect([await isOpen(first), await isOpen(second)]).toEqual([false, true]);
    await owner.call('DELETE', `/invitations/${first.id}`);
    expect(await isOpen(second)).toBe(false);
  });

  test('cannot make an owner', async () => {
    expect((await owner.problem('POST', '/invitations', { email: 'x@example.com', role: 'owner' })).status).toBe(400);
  });
});

describe('a second workspace', () => {
  let first;
  let second;
  let ada;

  beforeAll(async () => {
    first = await owner.get('/workspace');
    ada = await Browser.signedIn(earmark.url, 'ada@example.com');
    second = await owner.post('/workspaces', { name: 'Größe & <Söhne>' });
  });

  test('is for the operator to create, unless the settings allow others', async () => {
    expect((await ada.problem('POST', '/workspaces', { name: 'Mine' })).code).toBe('workspace_limit');
    expect((await owner.get('/workspace')).name).toBe('Größe & <Söhne>');
  });

  test('an invitation to an existing account is accepted only by that account', async () => {
    const { link } = await owner.post('/invitations', { email: 'ada@example.com', role: 'admin' });
    expect((await accept(new Browser(earmark.url), link)).status).toBe(401);
    expect((await accept(owner, link)).status).toBe(403);
    expect((await accept(ada, link, {})).status).toBe(200);
    expect(await ada.get('/session')).toMatchObject({ workspaceId: second.id, workspaces: { length: 2 } });
  });

  test('switching moves one session and not the others, and a request may name its workspace', async () => {
    const phone = await Browser.signedIn(earmark.url, 'ada@example.com');
    await phone.get('/session');
    await ada.call('PUT', '/session/workspace', { workspaceId: first.id });
    expect((await ada.get('/workspace')).id).toBe(first.id);
    expect((await phone.get('/workspace')).id).toBe(second.id);
    expect((await ada.get('/workspace', { workspace: second.id })).id).toBe(second.id);
    expect((await ada.problem('GET', '/workspace?workspace=nonsense')).status).toBe(404);
    await ada.call('PUT', '/session/workspace', { workspaceId: second.id });
  });

  test("a link to an item works from another of the reader's workspaces", async () => {
    const { id } = await earmark.post('/items', { title: 'Note', text: 'In the first workspace.' });
    expect(await (await ada.request('GET', `/items/${id}/media`)).text()).toBe('In the first workspace.');
  });

  test('the owner cannot be demoted, removed or leave', async () => {
    const { id } = await owner.user();
    expect((await ada.problem('PATCH', `/members/${id}`, { role: 'listener' })).code).toBe('is_owner');
    expect((await ada.problem('DELETE', `/members/${id}`)).code).toBe('is_owner');
    expect((await owner.problem('POST', `/workspaces/${second.id}/leave`)).code).toBe('is_owner');
    expect((await owner.problem('POST', '/account/delete', { password: PASSWORD })).code).toBe('is_owner');
  });

  test('a demoted admin loses their keys, the keys made with those, and their invitations', async () => {
    const key = await keyOf(ada, { scopes: ['read', 'admin'] });
    const keyOfKey = await keyOf(key, { scopes: ['read'] });
    const { link } = await ada.post('/invitations', { email: 'ada2@example.com', role: 'admin' });
    await owner.call('PATCH', `/members/${(await ada.user()).id}`, { role: 'member' });
    expect((await ada.problem('GET', '/keys')).status).toBe(403);
    expect((await key.problem('GET', '/items')).status).toBe(401);
    expect((await keyOfKey.problem('GET', '/items')).status).toBe(401);
    expect((await accept(new Browser(earmark.url), link)).status).toBe(410);
    expect(await logged(owner, 'role_changed')).toEqual(['Changed the role of ada@example.com from admin to member.']);
  });

  test('of two transfers at once, one goes through', async () => {
    const bob = await Browser.invited(owner, 'bob@example.com', 'listener');
    const heirs = [await ada.user(), await bob.user()];
    const responses = await Promise.all(
      heirs.map(({ id }) => owner.request('POST', '/workspace/transfer', { userId: id })),
    );
    expect(responses.filter(({ ok }) => ok)).toHaveLength(1);
    const { members } = await owner.get('/members');
    expect(members.filter(({ role }) => role === 'owner')).toHaveLength(1);
    expect(members.find(({ email }) => email === 'owner@example.com').role).toBe('admin');
    await (responses[0].ok ? ada : bob).post('/workspace/transfer', { userId: (await owner.user()).id });

    await owner.call('DELETE', `/members/${heirs[1].id}`);
    expect((await bob.problem('GET', '/items')).code).toBe('no_workspace');
    await bob.post('/account/delete', { password: PASSWORD });
    expect(await earmark.sql(`SELECT FROM users WHERE email = 'bob@example.com'`)).toEqual([]);
  });

  test('someone who leaves falls back on their other workspace', async () => {
    await ada.post(`/workspaces/${second.id}/leave`);
    expect((await ada.get('/workspace')).id).toBe(first.id);
    expect((await ada.problem('PUT', '/session/workspace', { workspaceId: second.id })).status).toBe(404);
  });

  test('is deleted with its files, once its name is given', async () => {
    await owner.post('/items', { title: 'Doomed', text: 'Soon gone.' });
    const files = () =>
      readdirSync(join(earmark.dataDir, 'files'), { recursive: true }).filter(
        (path) => path.startsWith(second.id) && path.includes('.'),
      );
    expect(files()).toHaveLength(1);
    expect((await owner.problem('DELETE', '/workspace?name=Other')).status).toBe(400);
    await owner.call('DELETE', `/workspace?name=${encodeURIComponent(second.name)}`);
    expect(files()).toEqual([]);
    expect((await owner.get('/session')).workspaces).toMatchObject([{ id: first.id }]);
  });
});

describe('a key', () => {
  test('is shown once, stored as a hash, counted, and dead once revoked', async () => {
    const { id, key } = await owner.post('/keys', { name: 'Site', scopes: ['read'] });
    const api = new Api(earmark.url, key);
    await Promise.all([1, 2, 3].map(() => api.get('/items')));
    const [listed] = (await owner.get('/keys')).keys;
    expect(listed).toMatchObject({
      id,
      requestCount: 3,
      lastUsedAt: expect.any(String),
      createdBy: 'owner@example.com',
    });
    expect(JSON.stringify([listed, await earmark.sql('SELECT * FROM api_keys'), earmark.logs()])).not.toContain(key);

    await owner.call('DELETE', `/keys/${id}`);
    expect((await api.problem('GET', '/items')).detail).toBe('This API key is revoked.');
    expect(await logged(owner, 'key_revoked')).toEqual(['Revoked the key "Site".']);
  });

  test('expires', async () => {
    const api = await keyOf(owner, { scopes: ['read'], expiresAt: '2999-01-01' });
    await api.get('/items');
    await earmark.sql('UPDATE api_keys SET expires_at = now() WHERE expires_at IS NOT NULL');
    expect((await api.problem('GET', '/items')).detail).toBe('This API key is expired.');
  });

  test.each([
    [{ scopes: [] }, /scopes/],
    [{ expiresAt: '2001-01-01' }, /expiresAt: must be in the future/],
    [{ allowedAddresses: ['10.0.0.0/99'] }, /allowedAddresses.0: /],
    [{ allowedAddresses: ['example.com'] }, /must be an IP address/],
  ])('with %j is refused', async (fields, cause) => {
    expect((await owner.problem('POST', '/keys', { name: 'Key', scopes: ['read'], ...fields })).detail).toMatch(cause);
  });

  test('with an allow-list is not fooled by a forwarded address when no proxy is trusted', async () => {
    const local = await keyOf(owner, { scopes: ['read'], allowedAddresses: ['2001:db8::/32', '127.0.0.0/8'] });
    await local.get('/items');
    const remote = await keyOf(owner, { scopes: ['read'], allowedAddresses: ['203.0.113.7'] });
    const headers = { 'x-forwarded-for': '203.0.113.7' };
    expect((await remote.problem('GET', '/items', undefined, { headers })).code).toBe('address_not_allowed');
  });

  test('lists page by page without a gap', async () => {
    const { keys, total } = await owner.get('/keys');
    const firstPage = await owner.get('/keys', { limit: 2 });
    const rest = await owner.get('/keys', { cursor: firstPage.nextCursor });
    expect([...firstPage.keys, ...rest.keys].map(({ id }) => id)).toEqual(keys.map(({ id }) => id));
    expect([rest.total, rest.nextCursor]).toEqual([total, null]);
  });
});

test('an open stream of events ends with the key, session or membership that opened it, and no other does', async () => {
  const { id, key } = await owner.post('/keys', { name: 'Stream', scopes: ['read'] });
  const removed = await Browser.invited(owner, 'removed@example.com', 'listener');
  const signedOut = await Browser.signedIn(earmark.url, 'owner@example.com');
  const open = (callers) => Promise.all(callers.map((caller) => caller.request('GET', '/events')));
  const kept = await open([earmark, owner, await keyOf(owner, { scopes: ['read'] })]);
  const lapsing = await open([new Api(earmark.url, key), removed, signedOut]);
  expect([...kept, ...lapsing].map(({ status }) => status)).toEqual(Array(6).fill(200));

  await owner.call('DELETE', `/keys/${id}`);
  await owner.call('DELETE', `/members/${(await removed.user()).id}`);
  await signedOut.call('DELETE', '/session');
  await Promise.all(lapsing.map((stream) => stream.text()));

  const item = await earmark.post('/items', { text: 'Still heard.' });
  for (const { body } of kept) {
    let heard = '';
    for await (const text of body.pipeThrough(new TextDecoderStream())) if ((heard += text).includes(item.id)) break;
    expect(heard).toContain(item.id);
  }
});

describe('the command line', () => {
  /** With no key in its environment, it has to use the one in the data folder. */
  const cli = (...args) => runCli(args, { ...earmark.env, EARMARK_API_KEY: '' });

  test('creates and revokes a key', async () => {
    const api = new Api(earmark.url, (await cli('keys', 'create', 'From a script')).stdout.trim());
    await api.get('/items');
    expect(await cli('keys', 'revoke', 'from a script')).toMatchObject({ code: 0 });
    expect((await api.problem('GET', '/items')).status).toBe(401);
  });

  test('lets the operator reset a password beside the running server', async () => {
    const { stdout } = await cli('admin', 'reset-password', 'Ada@example.com', '--remove-totp');
    expect(stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/reset#\w+\n$/);
    await new Browser(earmark.url).post('/password-resets/complete', {
      token: tokenOf(stdout),
      password: 'a new long password',
    });
    expect(await (await Browser.signedIn(earmark.url, 'ada@example.com', 'a new long password')).user()).not.toBeNull();
  });
});

test("when the first workspace is deleted, the configured key does not pass to another's", async () => {
  const first = await earmark.get('/workspace');
  const other = await owner.post('/workspaces', { name: 'Other' });
  await owner.call('DELETE', `/workspace?name=${first.name}&workspace=${first.id}`);
  expect((await earmark.problem('GET', '/items')).status).toBe(401);

  await earmark.restart({ args: ['--no-worker'] });
  const { id } = await earmark.get('/workspace');
  expect([first.id, other.id]).not.toContain(id);
  const localKey = readFileSync(join(earmark.dataDir, 'api-key'), 'utf8').trim();
  expect((await new Api(earmark.url, localKey).get('/workspace')).id).toBe(id);
});
