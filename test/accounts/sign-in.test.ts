import { URI } from 'otpauth';
import { Browser, PASSWORD, tokenOf } from '../support/browser';
import { Earmark } from '../support/earmark';

let earmark;
let owner;
let setupLink;
let clients = 0;

/** Each has an address of its own, so that one test's failures do not throttle the next. */
const newBrowser = () => new Browser(earmark.url, { 'x-forwarded-for': `192.0.2.${++clients}` });
const codeAt = (uri, periodsAhead = 0) => URI.parse(uri).generate({ timestamp: Date.now() + periodsAhead * 30_000 });
const logOf = async (browser) => (await browser.get('/account/security-log')).events.map(({ type }) => type);

async function withAuthenticator(email) {
  const browser = await Browser.invited(owner, email, 'listener');
  const { uri, recoveryCodes } = await browser.post('/account/totp', { password: PASSWORD });
  await browser.post('/account/totp/confirm', { code: codeAt(uri) });
  return { browser, uri, recoveryCodes };
}

beforeAll(async () => {
  earmark = await Earmark.start({ env: { EARMARK_TRUSTED_PROXIES: '127.0.0.1' }, args: ['--no-worker'] });
  [setupLink] = await earmark.process.says(/\S+\/setup#\w+/);
});
afterAll(() => earmark.stop());

describe('set-up', () => {
  const form = { name: 'Ólöf', email: ' Owner@Example.com ', password: PASSWORD, workspaceName: 'Night Shift' };

  test('needs the printed link', async () => {
    expect(await newBrowser().get('/session')).toMatchObject({ setupRequired: true, user: null });
    expect(await newBrowser().problem('POST', '/setup', { ...form, token: 'guess' })).toMatchObject({
      code: 'invalid_link',
    });
  });

  test('a short password is refused, and the link is not used up', async () => {
    const problem = await newBrowser().problem('POST', '/setup', { ...form, token: tokenOf(setupLink), password: 'x' });
    expect(problem.detail).toMatch(/password: must have at least 10/);
  });

  test('creates one owner, even when the link is used twice at once', async () => {
    const browsers = [newBrowser(), newBrowser()];
    const responses = await Promise.all(
      browsers.map((browser) => browser.request('POST', '/setup', { ...form, token: tokenOf(setupLink) })),
    );
    expect(responses.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([204, 410]);
    owner = browsers[responses.findIndex(({ ok }) => ok)];
    expect(await owner.get('/session')).toMatchObject({
      setupRequired: false,
      user: { name: 'Ólöf', email: 'owner@example.com', isOperator: true },
      workspaces: [{ name: 'Night Shift', role: 'owner' }],
    });
  });

  test("the owner's workspace is that of the configured key", async () => {
    expect((await owner.get('/workspace')).id).toBe((await earmark.get('/workspace')).id);
  });
});

describe('signing in', () => {
  const credentials = { email: 'owner@example.com', password: PASSWORD };

  test('sets a cookie that scripts and other sites cannot use, and that is secure behind HTTPS', async () => {
    const plain = await newBrowser().request('POST', '/session', credentials);
    expect(plain.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax$/);
    const headers = { 'x-forwarded-proto': 'https' };
    const secure = await newBrowser().request('POST', '/session', credentials, { headers });
    expect(secure.headers.get('set-cookie')).toMatch(/; Secure$/);
  });

  test('a wrong password and an unknown address get the same reply', async () => {
    const attempt = async (email) => {
      const { traceId: _, ...problem } = await newBrowser().problem('POST', '/session', { email, password: 'wrong' });
      return problem;
    };
    const known = await attempt('owner@example.com');
    expect(known).toMatchObject({ status: 401, code: 'invalid_credentials' });
    expect(await attempt('nobody@example.com')).toEqual(known);
    expect((await owner.get('/security-log', { type: 'sign_in_failed' })).events).toMatchObject([
      { actor: 'owner@example.com', address: expect.stringMatching(/^192\.0\.2\./) },
    ]);
  });

  test('guesses sent together are throttled, without locking the owner out elsewhere', async () => {
    const guesser = newBrowser();
    const guesses = await Promise.all(
      Array.from({ length: 8 }, () => guesser.request('POST', '/session', { ...credentials, password: 'wrong' })),
    );
    expect(guesses.filter(({ status }) => status === 401)).toHaveLength(5);
    const rightButLate = await guesser.request('POST', '/session', credentials);
    expect(rightButLate.status).toBe(429);
    expect(Number(rightButLate.headers.get('retry-after'))).toBeGreaterThan(600);
    expect(await newBrowser().post('/session', credentials)).toEqual({ secondFactorRequired: false });
  });

  test.each([
    ['another origin', { origin: 'https://elsewhere.example' }],
    ['an opaque origin', { origin: 'null' }],
    ['a sibling site', { 'sec-fetch-site': 'same-site' }],
  ])('a request from %s can neither use the cookie nor sign in', async (_, headers) => {
    expect((await owner.problem('POST', '/collections', { name: 'X' }, { headers })).code).toBe('cross_origin');
    expect((await newBrowser().problem('POST', '/session', credentials, { headers })).code).toBe('cross_origin');
  });

  test('the token in the database is no cookie without its signature', async () => {
    const [{ token }] = await earmark.sql('SELECT token FROM sessions LIMIT 1');
    for (const value of [token, `${token}.`, `${token}.AAAA`, '%E0%A4%A']) {
      const browser = newBrowser();
      browser.cookies.set('earmark.session_token', value);
      expect((await browser.problem('GET', '/items')).status).toBe(401);
    }
  });
});

describe('sessions', () => {
  let first;
  beforeAll(async () => {
    first = await Browser.invited(owner, 'sam@example.com', 'member');
  });

  test('are listed, and end when revoked', async () => {
    const phone = new Browser(earmark.url, { 'user-agent': 'Phone', 'x-forwarded-for': '2001:db8::7' });
    await phone.post('/session', { email: 'sam@example.com', password: PASSWORD });
    const { sessions } = await first.get('/account/sessions');
    expect(sessions).toMatchObject([{ userAgent: 'Phone', address: '2001:db8::7', current: false }, { current: true }]);
    expect((await owner.problem('DELETE', `/account/sessions/${sessions[0].id}`)).status).toBe(404);
    await first.call('DELETE', `/account/sessions/${sessions[0].id}`);
    expect((await phone.problem('GET', '/items')).code).toBe('unauthorized');
  });

  test('a copy of the cookie is dead after signing out', async () => {
    const browser = await Browser.signedIn(earmark.url, 'sam@example.com');
    const headers = { cookie: browser.cookie };
    await browser.call('DELETE', '/session');
    expect((await browser.problem('GET', '/items', undefined, { headers })).status).toBe(401);
  });

  test('a new password needs the old one, and ends the other sessions', async () => {
    const other = await Browser.signedIn(earmark.url, 'sam@example.com');
    const change = { currentPassword: PASSWORD, newPassword: 'pässwörd with 🎧' };
    expect((await first.problem('PUT', '/account/password', { ...change, currentPassword: 'no' })).code).toBe(
      'wrong_password',
    );
    await first.call('PUT', '/account/password', change);
    expect(await other.user()).toBeNull();
    expect(await first.user()).not.toBeNull();
    const decomposed = await Browser.signedIn(earmark.url, 'sam@example.com', change.newPassword.normalize('NFD'));
    expect(await decomposed.user()).not.toBeNull();
  });

  test('use extends a session, and an expired one is refused', async () => {
    const ofSam = `user_id = (SELECT id FROM users WHERE email = 'sam@example.com')`;
    await earmark.sql(`UPDATE sessions SET expires_at = now() + interval '1 day' WHERE ${ofSam}`);
    await first.user();
    expect(await earmark.sql(`SELECT FROM sessions WHERE ${ofSam} AND expires_at > now() + '29 days'`)).toHaveLength(1);
    await earmark.sql(`UPDATE sessions SET expires_at = now() WHERE ${ofSam}`);
    expect((await first.problem('GET', '/items')).status).toBe(401);
  });
});

describe('an authenticator', () => {
  const credentials = { email: 'tess@example.com', password: PASSWORD };
  let tess;
  beforeAll(async () => {
    tess = await withAuthenticator(credentials.email);
  });

  async function halfSignedIn() {
    const browser = newBrowser();
    expect(await browser.post('/session', credentials)).toEqual({ secondFactorRequired: true });
    return browser;
  }

  test('is asked for after the password, and each code works once', async () => {
    const browser = await halfSignedIn();
    expect((await browser.problem('GET', '/items')).status).toBe(401);
    expect((await browser.problem('POST', '/session/second-factor', { code: codeAt(tess.uri, 9) })).code).toBe(
      'invalid_code',
    );
    const code = codeAt(tess.uri, 1);
    await browser.post('/session/second-factor', { code: `${code.slice(0, 3)} ${code.slice(3)}` });
    expect(await browser.user()).toMatchObject({ hasTotp: true });
    const onlooker = await halfSignedIn();
    expect((await onlooker.problem('POST', '/session/second-factor', { code })).code).toBe('invalid_code');
    expect(await logOf(browser)).toEqual(expect.arrayContaining(['totp_enabled', 'sign_in_failed', 'signed_in']));
  });

  test('a code is nothing without the password', async () => {
    const problem = await newBrowser().problem('POST', '/session/second-factor', { code: codeAt(tess.uri) });
    expect(problem.code).toBe('sign_in_expired');
  });

  test('a recovery code works once, and not after being replaced', async () => {
    const [used, replaced] = tess.recoveryCodes;
    await (await halfSignedIn()).post('/session/second-factor', { code: used });
    const browser = await halfSignedIn();
    expect((await browser.problem('POST', '/session/second-factor', { code: used })).code).toBe('invalid_code');
    const { recoveryCodes } = await tess.browser.post('/account/recovery-codes', { password: PASSWORD });
    expect((await browser.problem('POST', '/session/second-factor', { code: replaced })).code).toBe('invalid_code');
    await browser.post('/session/second-factor', { code: recoveryCodes[0] });
    expect(await browser.user()).not.toBeNull();
  });

  test('five wrong codes end the attempt', async () => {
    // A recovery code, since the authenticator's present code may be one that an earlier test has used up.
    const { recoveryCodes } = await tess.browser.post('/account/recovery-codes', { password: PASSWORD });
    const browser = await halfSignedIn();
    for (let guess = 0; guess < 5; guess++) await browser.problem('POST', '/session/second-factor', { code: 'nope' });
    const problem = await browser.problem('POST', '/session/second-factor', { code: recoveryCodes[0] });
    expect(problem.code).toBe('sign_in_expired');
  });

  test('is turned off with the password', async () => {
    expect((await tess.browser.problem('POST', '/account/totp', { password: PASSWORD })).code).toBe('totp_on');
    expect((await tess.browser.problem('POST', '/account/totp/disable', { password: 'no' })).code).toBe(
      'wrong_password',
    );
    await tess.browser.post('/account/totp/disable', { password: PASSWORD });
    expect(await newBrowser().post('/session', credentials)).toEqual({ secondFactorRequired: false });
  });
});

describe('without email', () => {
  test.each([
    ['/password-resets', 'email_not_configured'],
    ['/registrations', 'registration_closed'],
    ['/session/google', 'google_not_configured'],
  ])('%s says why it cannot be used', async (path, code) => {
    expect((await newBrowser().problem('POST', path, { email: 'owner@example.com' })).code).toBe(code);
  });
});

test('sessions outlive a restart, after which no set-up link is printed', async () => {
  await earmark.restart({ args: ['--no-worker'] });
  owner.url = earmark.url;
  expect(await owner.user()).toMatchObject({ email: 'owner@example.com' });
  expect(earmark.process.output.stderr).not.toContain('/setup');
});
