import iconv from 'iconv-lite';
import { Downloader } from '#libs/download/downloader';
import { parseDuration, parseFeedDate } from '#libs/feeds/feed-values';
import { fetchFeed } from '#libs/feeds/fetch-feed';
import { justPublished, matchEpisodes } from '#libs/feeds/match-episodes';
import { parseOpml } from '#libs/feeds/parse-opml';
import { startSite } from '../support/web-server';
import { entry, rss } from './rss';

const downloader = new Downloader({ userAgent: 'Earmark/test', isAllowed: () => true, retryDelaysMs: [] });
let site;

beforeEach(async () => (site = await startSite()));
afterEach(() => site.close());
afterAll(() => downloader.close());

function read(page, options) {
  site.pages['/feed'] = page;
  return fetchFeed(downloader, `${site.url}/feed`, options);
}
const guids = (feed) => feed.episodes.map(({ guid }) => guid);

test('reads a feed with a bare ampersand, an undefined entity, unclosed tags, a sloppy type and é in an address', async () => {
  const feed = await read(`Warning: stray output
    ${rss(
      [
        `<item><title>Caf&eacute; &madeup; 1 < 2</title><guid>007</guid>
          <description>One<br>Two <script>alert(1)</script><p>Three &amp; four</description>
          <enclosure url="/café.mp3?a=1&copy=2&amp;b=3" type=mp3 length="junk" /></item>`,
        entry('b', { title: '<![CDATA[Why <div> is &amp; was]]>' }),
      ],
      '<title>Salt & Pepper</title>',
    )}`);
  expect(feed.title).toBe('Salt & Pepper');
  expect(feed.episodes).toMatchObject([
    {
      guid: '007',
      title: 'Café &madeup; 1 < 2',
      description: 'One\nTwo\nThree & four',
      url: `${site.url}/caf%C3%A9.mp3?a=1&copy=2&b=3`,
    },
    { guid: 'b', title: 'Why <div> is & was' },
  ]);
});

const GERMAN = rss([entry('a', { title: 'Größe der Bäume und Sträucher' })], '<title>Grüße aus Köln</title>');
test.each([
  ['declared ISO-8859-1', iconv.encode(GERMAN.replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  ['Windows-1252 declared as UTF-8', iconv.encode(GERMAN, 'windows-1252')],
  ['UTF-8 declared as ISO-8859-1', Buffer.from(GERMAN.replace('UTF-8', 'ISO-8859-1'))],
  ['UTF-16 with a byte-order mark', iconv.encode(GERMAN, 'utf-16le', { addBOM: true })],
  ['CRLF and NFD', Buffer.from(`\ufeff${GERMAN.replaceAll('\n', '\r\n').normalize('NFD')}`)],
])('%s reads as clean UTF-8 does', async (_, bytes) => {
  expect(await read(bytes)).toMatchObject({
    title: 'Grüße aus Köln',
    episodes: [{ title: 'Größe der Bäume und Sträucher' }],
  });
});

test('reads Atom, and namespaces under unusual prefixes', async () => {
  const feed =
    await read(`<feed xmlns="http://www.w3.org/2005/Atom" xmlns:it="http://www.itunes.com/DTDs/Podcast-1.0.dtd" xml:lang="de-AT">
    <title type="html">&lt;b&gt;Hecken&lt;/b&gt;</title>
    <entry><id>one</id><title>Eins</title><updated>2026-02-03T04:05:06+01:00</updated><it:duration>61:02.5</it:duration>
      <link href="/one"/><link rel="enclosure" type="audio/ogg" href="/one.ogg"/></entry></feed>`);
  expect(feed).toMatchObject({ title: 'Hecken', language: 'de' });
  expect(feed.episodes).toMatchObject([
    { url: `${site.url}/one.ogg`, durationSeconds: 3662.5, publishedAt: new Date('2026-02-03T03:05:06Z') },
  ]);
});

test("lists a blog's pages, but not a podcast's announcements", async () => {
  const post = '<item><title>News</title><link>/news</link><enclosure url="/a.jpg" type="image/jpeg"/></item>';
  expect((await read(rss([post]))).episodes).toMatchObject([{ url: `${site.url}/news`, isRecording: false }]);
  expect(guids(await read(rss([post, entry('a')])))).toEqual(['a']);
});

test('puts transcripts with times first, and translations last', async () => {
  const tag = (name, type, language = 'en') =>
    `<podcast:transcript url="/${name}" type="${type}" language="${language}"/>`;
  const extra =
    tag('plain', 'text/plain') +
    tag('french', 'text/vtt', 'fr') +
    tag('srt', 'application/srt') +
    tag('vtt', 'text/vtt');
  const [{ transcripts }] = (await read(rss([entry('a', { extra })]))).episodes;
  expect(transcripts.map((url) => url.split('/').at(-1))).toEqual(['vtt', 'srt', 'plain', 'french']);
});

test('reads a long feed whole, wherever its tags, entities and CDATA fall', async () => {
  const extra = `<description><![CDATA[${'<p>Tides &amp; 😀</p>'.repeat(20)}]]>${' &eacute;'.repeat(50)}</description>`;
  const { episodes } = await read(rss(Array.from({ length: 1500 }, (_, index) => entry(`e${index}`, { extra }))));
  expect(episodes).toHaveLength(1500);
  expect([...new Set(episodes.map(({ description }) => description))]).toEqual([
    'Tides & 😀\n'.repeat(20) + Array(50).fill('é').join(' '),
  ]);
});

test('reads every page of a paged feed once, and stops early at what it knows', async () => {
  const next = (path) => `<atom:link rel="next" href="${path}"/>`;
  site.pages['/2'] = rss([entry('b')], next('/3'));
  site.pages['/3'] = rss([entry('c')], next('/2'));
  expect(guids(await read(rss([entry('a')], next('/2'))))).toEqual(['a', 'b', 'c']);
  const knowsAny = async (episodes) => episodes.some(({ guid }) => guid === 'b');
  expect(guids(await read(rss([entry('a')], next('/2')), { knowsAny }))).toEqual(['a', 'b']);
  expect(await read(rss([entry('a')], next('/gone')))).toMatchObject({ complete: false, episodes: [{ guid: 'a' }] });
});

test('follows an announced move, unless it leads nowhere or back', async () => {
  const movedTo = (path) => `<itunes:new-feed-url>${site.url}${path}</itunes:new-feed-url>`;
  site.pages['/new'] = rss([entry('new')], movedTo('/new'));
  site.pages['/back'] = rss([entry('back')], movedTo('/feed'));
  expect((await read(rss([], movedTo('/new')))).url).toBe(`${site.url}/new`);
  expect((await read(rss([], movedTo('/back')))).url).toBe(`${site.url}/feed`);
  expect((await read(rss([], movedTo('/gone')))).url).toBe(`${site.url}/feed`);
});

test("finds the feed from the show's page, and says so when there is none", async () => {
  site.pages['/real'] = rss([entry('a')]);
  const page =
    '<!DOCTYPE html><html><head><link rel="alternate" type="application/rss+xml" href="/real"><title>Show</title>';
  expect((await read(page)).url).toBe(`${site.url}/real`);
  await expect(read('<html><body>Hello</body></html>')).rejects.toThrow('not an RSS or Atom feed');
});

test.each([
  ['Tue, 03 Mar 2026 10:00:00 +0000', '2026-03-03T10:00:00.000Z'],
  ['Fri, 3 Jul 2026 10:00 CEST', '2026-07-03T08:00:00.000Z'],
  ['Fri, 03 Jul 2026 10:00:00 BST', '2026-07-03T09:00:00.000Z'],
  ['Thurs, 02 July 2026 10:00:00 PDT', '2026-07-02T17:00:00.000Z'],
  ['March 3, 2026', '2026-03-03T00:00:00.000Z'],
  ['2026-03-03 10:00:00', '2026-03-03T10:00:00.000Z'],
  ['2026-03-03T10:00:00-0500', '2026-03-03T15:00:00.000Z'],
  ['Episode 5', undefined],
  ['01/02/2026', undefined],
  ['', undefined],
])('the date "%s" is %s', (text, expected) => expect(parseFeedDate(text)?.toISOString()).toBe(expected));

test('reads durations in each spelling', () => {
  expect(['90', '75:30', '1:02:03', '12.5', 'long', '0'].map(parseDuration)).toEqual([
    90,
    4530,
    3723,
    12.5,
    undefined,
    undefined,
  ]);
});

test('OPML gives its feeds at any depth, whatever is left unescaped in a description', () => {
  const opml = `<opml><body><outline text="Folder"><outline title="A & B" type="RSS" xmlURL="https://a.test/rss?x=1&y=2"/></outline>
    <!-- <outline xmlUrl="https://old.test/rss"/> -->
    <outline text="C" description="By <a href="https://c.test">us</a>" xmlUrl="https://c.test/rss"></outline></body></opml>`;
  expect(parseOpml(Buffer.from(opml))).toEqual([
    { title: 'A & B', url: 'https://a.test/rss?x=1&y=2' },
    { title: 'C', url: 'https://c.test/rss' },
  ]);
});

describe('recognising episodes', () => {
  const stored = {
    id: 'row',
    guid: 'g',
    url: 'https://a.test/1.mp3',
    title: 'One',
    publishedAt: new Date('2020-01-01'),
  };
  const knownAs = (...listed) =>
    matchEpisodes(
      listed.map((changes) => ({ ...stored, ...changes })),
      [stored],
    ).map(({ known }) => known?.id);

  test('the same guid with a new address, date and title is not new', () => {
    expect(knownAs({ url: 'https://b.test/1.mp3', publishedAt: new Date(), title: 'One (repeat)' })).toEqual(['row']);
  });

  test('a new guid on the same episode, as after a move, is not new', () => {
    expect(knownAs({ guid: 'h', url: 'https://b.test/1.mp3' })).toEqual(['row']);
  });

  test('an entry listed twice counts once, but two episodes that share a guid are two', () => {
    expect(knownAs({}, {})).toEqual(['row']);
    expect(knownAs({ title: 'Two', url: 'https://a.test/2.mp3' }, {})).toEqual([undefined, 'row']);
  });

  test('an archive that appears later is not taken for new episodes', () => {
    const listed = ['2019-01-01', '2021-01-01'].map((date) => ({
      guid: date,
      url: date,
      title: date,
      publishedAt: new Date(date),
    }));
    expect(justPublished(matchEpisodes(listed, [stored]), [stored]).map((match) => match.listed.guid)).toEqual([
      '2021-01-01',
    ]);
  });
});
