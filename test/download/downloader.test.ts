import { gzipSync } from 'node:zlib';
import { isPublicAddress } from '#libs/download/address-guard';
import { Downloader } from '#libs/download/downloader';
import { redirect, startSite } from '../support/web-server';

const LIMITS = { maxBytes: 1024 * 1024, maxSeconds: 60 };
const opened = [];
let site;

function downloader(options = {}) {
  opened.push(new Downloader({ userAgent: 'Earmark/test', isAllowed: () => true, retryDelaysMs: [1, 1], ...options }));
  return opened.at(-1);
}
const text = async (url, options, limits) =>
  String((await downloader(options).toBuffer(url, { ...LIMITS, ...limits })).bytes);

beforeEach(async () => (site = await startSite({ '/page': 'hello' })));
afterEach(async () => {
  site.close();
  await Promise.all(opened.splice(0).map((each) => each.close()));
});

describe('the guard against private addresses', () => {
  // These are only classified. Nothing connects to them.
  test.each([
    '127.0.0.1',
    '0.0.0.0',
    '10.1.2.3',
    '172.16.0.1',
    '192.168.1.1',
    '169.254.1.1',
    '100.64.0.1',
    '224.0.0.1',
    '::1',
    '::',
    'fe80::1',
    'fd00::1',
    '::ffff:127.0.0.1',
    '::7f00:1',
    '64:ff9b::7f00:1',
    '2002:7f00:1::',
  ])('%s is not public', (address) => expect(isPublicAddress(address)).toBe(false));

  test.each(['11.0.0.1', '172.32.0.1', '2a00::1'])('%s is public', (address) =>
    expect(isPublicAddress(address)).toBe(true),
  );

  test.each(['127.0.0.1', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]', 'show.test'])(
    'refuses loopback written as %s',
    async (host) => {
      const rules = { isAllowed: isPublicAddress, resolve: async () => ['127.0.0.1'] };
      await expect(text(`http://${host}:${site.port}/page`, rules)).rejects.toThrow(
        /private or local.*EARMARK_ALLOW_PRIVATE_URLS/,
      );
      expect(site.requests).toEqual([]);
    },
  );

  test('checks every hop, on the address that a name has at that moment', async () => {
    const answers = [['127.0.0.1'], ['127.0.0.2']];
    const rules = { isAllowed: (address) => address === '127.0.0.1', resolve: async () => answers.shift() };
    site.pages['/hop'] = redirect(`http://other.test:${site.port}/page`);
    await expect(text(`http://show.test:${site.port}/hop`, rules)).rejects.toThrow(
      'other.test is a private or local address',
    );
    expect(site.requests.map(({ path }) => path)).toEqual(['/hop']);
  });

  test("connects only to the allowed ones of a name's addresses", async () => {
    const rules = { isAllowed: (address) => address === '127.0.0.1', resolve: async () => ['127.0.0.2', '127.0.0.1'] };
    expect(await text(`http://show.test:${site.port}/page`, rules)).toBe('hello');
  });

  test('does not follow a redirect to another scheme', async () => {
    site.pages['/hop'] = redirect('data:text/plain,secret');
    await expect(text(`${site.url}/hop`)).rejects.toThrow('Only http and https');
  });
});

test('follows a long chain of tracking redirects, and remembers only permanent moves', async () => {
  site.pages['/0'] = redirect('/1', 301);
  for (let hop = 1; hop < 9; hop++) site.pages[`/${hop}`] = redirect(`/${hop + 1}`, hop === 1 ? 302 : 301);
  site.pages['/9'] = redirect(Buffer.from('/café').toString('latin1'));
  site.pages['/café'] = 'found';
  const download = await downloader().toBuffer(`${site.url}/0`, LIMITS);
  expect(download).toMatchObject({ url: `${site.url}/caf%C3%A9`, permanentUrl: `${site.url}/1` });
  expect(String(download.bytes)).toBe('found');
});

test('gives up on a circle of redirects', async () => {
  site.pages['/round'] = redirect('/round');
  await expect(text(`${site.url}/round`)).rejects.toThrow('redirected more than 20 times');
});

test('refuses what is too large, by its header or after decompression', async () => {
  site.pages['/declared'] = (_, response) => response.writeHead(200, { 'content-length': 5e9 }).flushHeaders();
  site.pages['/bomb'] = { headers: { 'content-encoding': 'gzip' }, body: gzipSync(Buffer.alloc(8e6)) };
  for (const path of ['/declared', '/bomb'])
    await expect(text(site.url + path)).rejects.toMatchObject({ code: 'too_large' });
});

test('gives up on a server that goes silent, or that drips for ever', async () => {
  site.pages['/silent'] = (_, response) => response.write('a');
  await expect(text(`${site.url}/silent`, { silenceMs: 100, retryDelaysMs: [] })).rejects.toThrow(
    'did not answer in time',
  );
  await expect(text(`${site.url}/silent`, {}, { maxSeconds: 0.2 })).rejects.toThrow('took more than 0.2 seconds');
});

test('tries again after a server error or a cut-off body, but not after a 404', async () => {
  const replies = [
    (response) => response.writeHead(503).end(),
    (response) => response.writeHead(200, { 'content-length': 99 }).write('half', () => response.destroy()),
    (response) => response.end('whole'),
  ];
  site.pages['/flaky'] = (_, response) => replies.shift()(response);
  expect(await text(`${site.url}/flaky`)).toBe('whole');
  await expect(text(`${site.url}/missing`)).rejects.toMatchObject({
    code: 'download_failed',
    message: expect.stringContaining('404 Not Found'),
  });
  expect(site.requests.filter(({ path }) => path === '/missing')).toHaveLength(1);
});

test("sends a private feed's password to its own host alone", async () => {
  const other = await startSite({ '/page': 'elsewhere' });
  site.pages['/private'] = redirect(`${other.url}/page`);
  await text(`http://ada:p%40ss@127.0.0.1:${site.port}/private`);
  other.close();
  expect(site.requests[0].headers).toMatchObject({
    authorization: `Basic ${btoa('ada:p@ss')}`,
    'user-agent': 'Earmark/test',
  });
  expect(other.requests[0].headers.authorization).toBeUndefined();
});

test('takes 304 for a failure when it did not ask whether anything had changed', async () => {
  site.pages['/stale'] = { status: 304 };
  await expect(text(`${site.url}/stale`)).rejects.toThrow('answered 304 Not Modified');
});
