import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { entry, rss } from '../feeds/rss';
import { Api, form } from '../support/api';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { ffmpeg, writeSpeech } from '../support/speech';
import { startSite } from '../support/web-server';

const SRT = '1\n00:00:00,000 --> 00:00:02,000\nHawthorn makes the best hedge.\n';
const transcriptTag = (path, type = 'text/vtt') => `<podcast:transcript url="${path}" type="${type}"/>`;
const withTranscript = (guid, fields = {}) =>
  entry(guid, { url: `/audio.mp3?${guid}`, extra: transcriptTag('/words.srt'), ...fields });
let earmark;
let site;
let audio;

beforeAll(async () => {
  earmark = await Earmark.start({ env: { EARMARK_MODELS: 'light' } });
  const path = join(earmark.dataDir, 'speech.mp3');
  await writeSpeech(path, 'Plant a hedge in the winter.');
  audio = readFileSync(path);
  const cover = await ffmpeg([
    '-f',
    'lavfi',
    '-i',
    'color=green:64x64',
    '-frames:v',
    '1',
    '-c:v',
    'png',
    '-f',
    'image2pipe',
    '-',
  ]);
  site = await startSite({
    '/audio.mp3': audio,
    '/cover.png': cover,
    '/words.srt': { headers: { 'content-type': 'text/plain' }, body: SRT },
  });
});

afterAll(async () => {
  site.close();
  await earmark.stop();
});

async function follow(path, xml, fields) {
  site.pages[path] = xml;
  return earmark.post('/feeds', { url: site.url + path, ...fields });
}
const episodesOf = async (feed) => (await earmark.get(`/feeds/${feed.id}/episodes`)).episodes;
const textOf = async (item) =>
  (await earmark.get(`/items/${item.id}/content`)).segments.map(({ text }) => text).join(' ');

test('lists every episode, processes the newest, and any other on request', async () => {
  const entries = [1, 3, 2].map((day) => withTranscript(`day-${day}`, { date: `0${day} Mar 2026 10:00:00 GMT` }));
  const feed = await follow('/show', rss(entries, '<title>Hedge Talk</title><itunes:image href="/cover.png"/>'), {
    backfill: 1,
  });
  expect(await earmark.get(`/collections/${feed.collectionId}`)).toMatchObject({
    name: 'Hedge Talk',
    hasCover: true,
    itemCount: 1,
  });
  expect((await earmark.request('GET', `/collections/${feed.collectionId}/cover`)).headers.get('content-type')).toBe(
    'image/jpeg',
  );

  const [newest, middle, oldest] = await episodesOf(feed);
  expect([newest.guid, middle.item, oldest.item]).toEqual(['day-3', null, null]);
  expect(await earmark.ready(newest.item)).toMatchObject({
    title: 'Episode day-3',
    publishedAt: '2026-03-03T10:00:00.000Z',
    hasAudio: true,
  });

  const requested = await earmark.ready(await earmark.post(`/feeds/${feed.id}/episodes/${oldest.id}/process`));
  expect(requested.title).toBe('Episode day-1');
  expect((await earmark.request('POST', '/feeds', { url: `${site.url}/show`, backfill: 0 })).status).toBe(200);
});

test("uses the publisher's SRT served as plain text after a dead link, and the publisher's chapters", async () => {
  site.pages['/chapters'] = JSON.stringify({
    version: '1.2.0',
    chapters: [{ startTime: 0, title: 'Choosing plants' }],
  });
  const extra =
    transcriptTag('/dead.vtt') + transcriptTag('/words.srt', 'text/plain') + '<podcast:chapters url="/chapters"/>';
  const feed = await follow('/dead-link', rss([entry('a', { url: '/audio.mp3', extra })]));
  const item = await earmark.ready((await episodesOf(feed))[0].item);
  expect(item).toMatchObject({ machineTranscript: false, warnings: [] });
  expect(await textOf(item)).toBe('Hawthorn makes the best hedge.');
  expect((await earmark.get(`/items/${item.id}/insights`)).chapters).toMatchObject([
    { title: 'Choosing plants', start: 0 },
  ]);
});

test('transcribes when no transcript link works, and a failed download marks that episode alone', async () => {
  const feed = await follow(
    '/mixed',
    rss([entry('good', { url: '/audio.mp3', extra: transcriptTag('/dead.vtt') }), entry('gone')]),
  );
  const items = Object.fromEntries((await episodesOf(feed)).map(({ guid, item }) => [guid, item]));
  expect((await earmark.settled(items.gone)).error).toEqual({
    code: 'download_failed',
    message: expect.stringContaining('404'),
  });
  expect(await earmark.ready(items.good)).toMatchObject({
    machineTranscript: true,
    warnings: [expect.stringContaining('404')],
  });
  expect(await textOf(items.good)).toMatch(/in the winter/i);

  site.pages['/mixed'] = rss([withTranscript('gone')]);
  await earmark.post(`/feeds/${feed.id}/refresh`);
  await earmark.ready(await earmark.post(`/items/${items.gone.id}/retry`));
});

test('plays the bytes that it fetched although the host inserts adverts, and warns of a transcript of another length', async () => {
  site.pages['/adverts.mp3'] = audio;
  site.pages['/long.srt'] = `${SRT}\n2\n00:02:00,000 --> 00:02:03,000\nGoodbye.\n`;
  const feed = await follow('/adverts', rss([entry('a', { url: '/adverts.mp3', extra: transcriptTag('/long.srt') })]));
  const item = await earmark.ready((await episodesOf(feed))[0].item);
  expect(item.warnings).toEqual([expect.stringMatching(/ends 12\d seconds after the audio/)]);

  site.pages['/adverts.mp3'] = Buffer.concat([audio, audio]);
  await earmark.ready(await earmark.post(`/items/${item.id}/retry`, { fromStart: true }));
  const played = await earmark.request('GET', `/items/${item.id}/media`);
  expect(Buffer.from(await played.arrayBuffer()).equals(audio)).toBe(true);
});

test('polls with a conditional request, and takes only what is really new', async () => {
  let version = { etag: '"1"', xml: rss([withTranscript('old', { date: '01 Mar 2026' })]) };
  const statuses = [];
  const feed = await follow(
    '/polled',
    (request, response) => {
      statuses.push(request.headers['if-none-match'] === version.etag ? 304 : 200);
      response.writeHead(statuses.at(-1), { etag: version.etag }).end(version.xml);
    },
    { backfill: 0 },
  );
  await earmark.post(`/feeds/${feed.id}/refresh`);
  expect(statuses).toEqual([200, 304]);

  version = {
    etag: '"2"',
    xml: rss([
      withTranscript('new', { date: '09 Mar 2026' }),
      entry('old', { url: '/moved.mp3', date: '05 Mar 2026' }),
    ]),
  };
  await earmark.sql('UPDATE feeds SET due_at = now() WHERE id = $1', [feed.id]);
  await eventually(async () =>
    expect(await episodesOf(feed)).toMatchObject([
      { guid: 'new', item: { status: 'ready' } },
      { guid: 'old', item: null },
    ]),
  );
});

test('checks a paged feed only as far back as the first episode that it knows', async () => {
  const next = (path) => `<atom:link rel="next" href="${path}"/>`;
  site.pages['/oldest'] = rss([entry('a')]);
  const feed = await follow('/paged', rss([entry('b')], next('/oldest')), { backfill: 0, processNew: false });
  site.pages['/older'] = rss([entry('c'), entry('b')], next('/oldest'));
  site.pages['/paged'] = rss([entry('d')], next('/older'));
  expect(await earmark.post(`/feeds/${feed.id}/refresh`)).toMatchObject({ episodeCount: 4 });
  expect(site.requests.filter(({ path }) => path === '/oldest')).toHaveLength(1);
});

test('a feed that breaks says why and keeps its episodes; an address that is no feed leaves nothing', async () => {
  const feed = await follow('/breaks', rss([entry('a')]), { backfill: 0 });
  site.pages['/breaks'] = { status: 410 };
  expect(await earmark.problem('POST', `/feeds/${feed.id}/refresh`)).toMatchObject({
    status: 422,
    code: 'download_failed',
  });
  expect(await earmark.get(`/feeds/${feed.id}`)).toMatchObject({
    error: expect.stringContaining('410'),
    episodeCount: 1,
  });

  const before = (await earmark.get('/collections')).total;
  expect((await earmark.problem('POST', '/feeds', { url: `${site.url}/words.srt` })).code).toBe('unsupported_format');
  expect((await earmark.get('/collections')).total).toBe(before);
});

test("shows a private feed's token only to those who can add content, and its password to nobody", async () => {
  site.pages['/token-123'] = rss([entry('a', { url: '/token-123/a.mp3' })]);
  const feed = await earmark.post('/feeds', {
    url: `http://ada:hunter2@127.0.0.1:${site.port}/token-123`,
    backfill: 0,
  });
  expect([feed.url, (await episodesOf(feed))[0].url]).toEqual([`${site.url}/token-123`, `${site.url}/token-123/a.mp3`]);
  const reader = new Api(earmark.url, (await earmark.post('/keys', { name: 'Reader', scopes: ['read'] })).key);
  const seen = [
    await reader.get('/feeds'),
    await reader.get(`/feeds/${feed.id}`),
    await reader.get(`/feeds/${feed.id}/episodes`),
  ];
  expect(JSON.stringify(seen)).not.toMatch(/token-123|hunter2/);
});

test('imports OPML, reading each feed in the background', async () => {
  site.pages['/from-opml'] = rss([entry('a'), entry('b')]);
  const urls = [`${site.url}/from-opml`, `${site.url}/from-opml`, `${site.url}/nowhere`, 'not an address'];
  const opml = `<opml><body>${urls.map((url, n) => `<outline text="Show ${n}" xmlUrl="${url}"/>`).join('')}</body></opml>`;
  const { feeds, skipped } = await earmark.post('/feeds/import', form({ file: ['shows.opml', opml] }));
  expect(skipped.map(({ reason }) => reason)).toEqual([
    'It is already followed.',
    'It is not an http or https address.',
  ]);
  await eventually(async () => {
    expect(await earmark.get(`/feeds/${feeds[0].id}`)).toMatchObject({ episodeCount: 2, error: null });
    expect((await earmark.get(`/feeds/${feeds[1].id}`)).error).toContain('404');
  });
});

test('imports a single page by its address, under its own title', async () => {
  site.pages['/article'] =
    '<html><title>Laying a hedge</title><nav>Home Shop</nav><main><p>Cut each stem most of the way through.</p></main>';
  const item = await earmark.ready(await earmark.post('/items', { url: `${site.url}/article` }));
  expect(item).toMatchObject({ title: 'Laying a hedge', kind: 'document' });
  expect(await textOf(item)).toBe('Cut each stem most of the way through.');
});

test('refuses private addresses unless they are allowed', async () => {
  await earmark.restart({ env: { EARMARK_ALLOW_PRIVATE_URLS: 'false' } });
  const asked = site.requests.length;
  expect((await earmark.problem('POST', '/feeds', { url: `${site.url}/another` })).detail).toContain(
    'private or local address',
  );
  const item = await earmark.settled(await earmark.post('/items', { url: `${site.url}/audio.mp3` }));
  expect(item.error.code).toBe('download_failed');
  expect(site.requests).toHaveLength(asked);
});
