import { URI } from 'otpauth';
import { Browser, PASSWORD, tokenOf } from '../support/browser';
import { Earmark, runCli } from '../support/earmark';
import { startGoogle } from './google-stand-in';
import { startMailbox } from './mailbox';

const PUBLIC_URL = 'https://earmark.example';

let earmark;
let mailbox;
let google;
let owner;

const newBrowser = () => new Browser(earmark.url, { origin: PUBLIC_URL });

async function withGoogle(browser, email, { path = '/session/google', claims } = {}) {
  const { url } = await browser.post(path);
  return browser.redirectFrom(google.consent(url, email, claims).replace(PUBLIC_URL, earmark.url));
}

beforeAll(async () => {
  [mailbox, google] = await Promise.all([startMailbox(), startGoogle()]);
  const env = {
    EARMARK_PUBLIC_URL: `${PUBLIC_URL}/`,
    EARMARK_OPEN_REGISTRATION: 'true',
  };
  earmark = await Earmark.start({ env: { ...env, ...mailbox.env, ...google.env }, args: ['--no-worker'] });
});
afterAll(async () => {
  await earmark.stop();
  await mailbox.close();
  google.close();
});

test('nobody registers before the instance has an owner', async () => {
  expect((await newBrowser().problem('POST', '/registrations', { email: 'early@example.org' })).code).toBe(
    'registration_closed',
  );
  expect(await withGoogle(newBrowser(), 'early@example.org')).toBe('/sign-in?error=no_account');
  owner = await Browser.owner(earmark);
});

test('a public HTTPS address makes the cookie secure', () => {
  expect([...owner.cookies.keys()]).toEqual(['__Secure-earmark.session_token']);
});

test('`earmark share` prints the public address, not the one at which it reached the server', async () => {
  const id = await earmark.collection('Night Shift');
  const { stdout } = await runCli(['share', 'Night Shift'], { EARMARK_DATA_DIR: earmark.dataDir });
  expect(stdout).toBe(`${PUBLIC_URL}/listen/${id}\n`);
});

describe('an invitation', () => {
  test('goes by email, and the admin does not see its link', async () => {
    await owner.call('PATCH', '/workspace', { name: '夜の番組 <b>"Bcc: x@example.org"' });
    expect(await owner.post('/invitations', { email: 'ada@example.org', role: 'member' })).toMatchObject({
      link: null,
    });
    const email = await mailbox.next();
    expect(email).toMatchObject({
      recipients: ['ada@example.org'],
      secure: true,
      from: { address: 'earmark@earmark.example' },
      subject: 'Join "夜の番組 <b>"Bcc: x@example.org"" on Earmark',
      link: expect.stringContaining(`${PUBLIC_URL}/invite#`),
    });
    expect(email.html).toBeUndefined();
    await newBrowser().post('/invitations/accept', { token: tokenOf(email.link), name: 'Ada', password: PASSWORD });
  });

  test('that the mail server refuses is given as a link, with a warning', async () => {
    const { link, warning } = await owner.post('/invitations', { email: 'bounce@example.org', role: 'listener' });
    expect(warning).toMatch(/could not be sent/);
    await newBrowser().post('/invitations/accept', { token: tokenOf(link), name: 'Bo', password: PASSWORD });
  });
});

describe('a password reset', () => {
  const ask = (email, headers) => newBrowser().request('POST', '/password-resets', { email }, { headers });
  const complete = ({ link }, password) =>
    newBrowser().request('POST', '/password-resets/complete', { token: tokenOf(link), password });

  test('gives the same reply for any address, and writes only to an account, with our own host in the link', async () => {
    expect((await ask('nobody@example.org')).status).toBe(204);
    expect((await ask('ada@example.org', { 'x-forwarded-host': 'elsewhere.example' })).status).toBe(204);
    expect(await mailbox.next()).toMatchObject({
      recipients: ['ada@example.org'],
      link: expect.stringContaining(`${PUBLIC_URL}/reset#`),
    });
    expect(mailbox.unread).toEqual([]);
  });

  test('works once, voids other links and ends all sessions', async () => {
    const signedIn = await Browser.signedIn(earmark.url, 'ada@example.org');
    await Promise.all([ask('ada@example.org'), ask('ada@example.org')]);
    const [used, spare] = [await mailbox.next(), await mailbox.next()];
    expect((await complete(used, 'the second password')).status).toBe(204);
    expect((await complete(used, 'a third password')).status).toBe(410);
    expect((await complete(spare, 'a third password')).status).toBe(410);
    expect(await signedIn.user()).toBeNull();
    expect(await (await Browser.signedIn(earmark.url, 'ada@example.org', 'the second password')).user()).not.toBeNull();
  });

  test('expires', async () => {
    await ask('ada@example.org');
    const email = await mailbox.next();
    await earmark.sql('UPDATE account_links SET expires_at = now()');
    expect((await complete(email, 'a third password')).status).toBe(410);
  });

  test('cannot flood an inbox', async () => {
    const responses = await Promise.all(Array.from({ length: 7 }, () => ask('flooded@example.org')));
    expect(responses.filter(({ status }) => status === 429)).toHaveLength(2);
  });
});

describe('open registration', () => {
  test('confirms the address first, then gives a workspace on the default plan', async () => {
    const limits = { questions: 10, audioMinutes: 60, storageMb: 100 };
    await owner.post('/operator/plans', { name: 'Free', limits, isDefault: true });
    const browser = newBrowser();
    await browser.post('/registrations', { email: 'new@example.org' });
    const { link } = await mailbox.next();
    expect(await earmark.sql(`SELECT FROM users WHERE email = 'new@example.org'`)).toEqual([]);
    const form = { token: tokenOf(link), name: 'New', password: PASSWORD };
    expect((await browser.problem('POST', '/password-resets/complete', form)).code).toBe('invalid_link');
    await browser.post('/registrations/complete', form);
    expect(await browser.get('/session')).toMatchObject({
      user: { isOperator: false },
      workspaces: [{ role: 'owner' }],
      canCreateWorkspace: false,
    });
    expect(await browser.get('/usage')).toMatchObject({ plan: 'Free', limits });
  });

  test('says nothing to a program that fills the honeypot, and tells only its owner that an address is taken', async () => {
    await newBrowser().post('/registrations', { email: 'robot@example.org', website: 'https://spam.example' });
    await newBrowser().post('/registrations', { email: 'new@example.org' });
    expect(await mailbox.next()).toMatchObject({ recipients: ['new@example.org'], link: `${PUBLIC_URL}/sign-in` });
    expect(mailbox.unread).toEqual([]);
  });

  test.each(['x@mailinator.com', 'x@deep.inside.YOPMAIL.com'])('refuses %s', async (email) => {
    expect((await newBrowser().problem('POST', '/registrations', { email })).code).toBe('disposable_address');
  });
});

describe('Google', () => {
  test('creates an account where registration is open, but not for an address that it has not verified', async () => {
    const browser = newBrowser();
    expect(await withGoogle(browser, 'gil@example.org', { claims: { email_verified: false } })).toBe(
      '/sign-in?error=no_account',
    );
    expect(await withGoogle(browser, 'gil@example.org')).toBe('/');
    expect(await browser.get('/session')).toMatchObject({
      user: { hasGoogle: true, hasPassword: false },
      workspaces: [{ role: 'owner' }],
    });
    expect((await browser.problem('DELETE', '/account/google')).code).toBe('no_password');
  });

  test('signs in to an account whose address was confirmed by email', async () => {
    const browser = newBrowser();
    expect(await withGoogle(browser, 'ada@example.org')).toBe('/');
    expect((await browser.get('/account/security-log')).events[0].detail).toBe('Signed in with Google.');
  });

  test('has to be connected first to an account made from a copied link, which anyone might hold', async () => {
    expect(await withGoogle(newBrowser(), 'bounce@example.org')).toBe('/sign-in?error=not_connected');
    const browser = await Browser.signedIn(earmark.url, 'bounce@example.org');
    const connect = (email) => withGoogle(browser, email, { path: '/account/google' });
    expect(await connect('other@example.org')).toBe('/settings/account?error=google_failed');
    expect(await connect('bounce@example.org')).toBe('/settings/account');
    expect(await withGoogle(newBrowser(), 'bounce@example.org')).toBe('/');
    await browser.call('DELETE', '/account/google');
    expect(await withGoogle(newBrowser(), 'bounce@example.org')).toBe('/sign-in?error=not_connected');
  });

  test('is no way round an authenticator', async () => {
    const enrolled = await Browser.signedIn(earmark.url, 'new@example.org');
    const totp = URI.parse((await enrolled.post('/account/totp', { password: PASSWORD })).uri);
    await enrolled.post('/account/totp/confirm', { code: totp.generate() });
    const browser = newBrowser();
    expect(await withGoogle(browser, 'new@example.org')).toBe('/sign-in?step=second-factor');
    expect(await browser.user()).toBeNull();
    await browser.post('/session/second-factor', { code: totp.generate() });
    expect(await browser.user()).toMatchObject({ email: 'new@example.org' });
  });

  test('finishes only in the browser that began', async () => {
    const { url } = await newBrowser().post('/session/google');
    const other = newBrowser();
    const back = google.consent(url, 'gil@example.org').replace(PUBLIC_URL, earmark.url);
    expect(await other.redirectFrom(back)).toBe('/sign-in?error=google_failed');
    expect(await other.user()).toBeNull();
  });
});
