import { readdirSync, readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { once } from 'node:events';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { Api, form } from '../support/api';
import { pdfOf, pictureOf } from '../support/documents';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';

const PDF = readFileSync(new URL('../../samples/5-beekeeping-calendar.pdf', import.meta.url));
const VTT =
  'WEBVTT\n\n00:01.000 --> 00:04.000\n<v Speaker 1>We grow tomatos.\n\n00:05.000 --> 00:08.000\n<v Speaker 2>In a greenhouse?\n';
const NO_SUCH_ID = '00000000-0000-4000-8000-000000000000';
let earmark;

beforeAll(
  async () => (earmark = await Earmark.start({ env: { EARMARK_MODELS: 'light', EARMARK_MAX_UPLOAD_MB: '2' } })),
);
afterAll(() => earmark.stop());

const titlesFound = async (query) =>
  (await earmark.get('/search', { mode: 'keyword', ...query })).hits.map(({ title }) => title);

describe('the door', () => {
  test('health and the reference need no key; everything else does', async () => {
    expect((await fetch(`${earmark.url}/health`)).status).toBe(200);
    const stranger = new Api(earmark.url);
    expect((await stranger.get('/openapi.json')).paths['/items'].post.requestBody.content).toHaveProperty([
      'multipart/form-data',
    ]);
    expect(await (await stranger.request('GET', '/docs')).text()).toContain('swagger-ui');
    expect(await stranger.problem('POST', '/items', { text: 'x' })).toMatchObject({ status: 401 });
    expect(await new Api(earmark.url, 'em_wrong').problem('GET', '/items')).toMatchObject({ status: 401 });
  });

  test('the first start makes a key that only its owner can read, and stores just its hash', async () => {
    const file = join(earmark.dataDir, 'api-key');
    const key = readFileSync(file, 'utf8').trim();
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect((await new Api(earmark.url, key).request('GET', '/items')).status).toBe(200);
    expect(JSON.stringify(await earmark.sql('SELECT * FROM api_keys'))).not.toContain(key);
  });

  test('an error is a problem whose trace id is in the log', async () => {
    const traceId = 'ab'.repeat(16);
    const response = await earmark.request(
      'POST',
      '/collections',
      {},
      { headers: { traceparent: `00-${traceId}-${'cd'.repeat(8)}-01` } },
    );
    expect(response.headers.get('content-type')).toContain('application/problem+json');
    expect(await response.json()).toMatchObject({
      status: 400,
      code: 'invalid_request',
      detail: 'name: is required.',
      traceId,
    });
    await eventually(() => expect(earmark.logs()).toContainEqual(expect.objectContaining({ traceId, status: 400 })));
  });

  test.each([
    ['GET', '/items/not-an-id', undefined, 404, 'no such'],
    ['GET', '/items/%E0%A4%A', undefined, 400, ''],
    ['GET', '/items?limit=0', undefined, 400, 'limit'],
    ['GET', '/items?cursor=rubbish', undefined, 400, 'cursor'],
    ['GET', `/items?cursor=${btoa(JSON.stringify(['no date', NO_SUCH_ID]))}`, undefined, 400, 'cursor'],
    ['POST', '/items', {}, 400, 'Send a "file"'],
    ['POST', '/items', { text: 'a', url: 'https://a.test' }, 400, 'only one'],
    ['POST', '/items', { url: 'file:///etc/hostname' }, 400, 'http or https'],
    ['POST', '/items', { text: 'a', publishedAt: '01/02/2026' }, 400, 'publishedAt: must be a date like'],
    ['POST', '/items', { text: 'a', language: 'English' }, 400, 'two-letter'],
    ['POST', '/items', { text: 'a', collectionId: NO_SUCH_ID }, 404, 'no such collection'],
    ['POST', '/items', form({ audio: ['a.txt', 'a'] }), 400, 'unexpected file in "audio"'],
    ['POST', '/items', form({ file: ['a.pdf', PDF], transcript: ['a.vtt', VTT] }), 400, 'goes with a recording'],
    ['POST', '/items', form({ file: ['a.txt', Buffer.alloc(2.5 * 1024 * 1024, 'a')] }), 413, 'up to 2 MB'],
  ])('%s %s with bad input names the cause (%#)', async (method, path, body, status, cause) => {
    expect(await earmark.problem(method, path, body)).toMatchObject({ status, detail: expect.stringContaining(cause) });
  });

  test('an upload past the limit is refused before it has been sent', async () => {
    const headers = {
      authorization: `Bearer ${earmark.key}`,
      'content-type': 'multipart/form-data; boundary=x',
      'content-length': 5e9,
    };
    const upload = request(`${earmark.url}/api/v1/items`, { method: 'POST', headers });
    upload.flushHeaders();
    const [response] = await once(upload, 'response');
    expect(await json(response)).toMatchObject({ status: 413, code: 'too_large' });
    upload.destroy();
  });
});

describe('adding', () => {
  test.each([
    ['한글 Größe.pdf', '한글 Größe.pdf', '한글 Größe'],
    ['../../no extension', 'no extension', 'no extension'],
    ['it\'s a "PDF".mp3', 'it\'s a "PDF".mp3', 'it\'s a "PDF"'],
  ])('a file named %s keeps its name as text, and is read by its bytes', async (sent, fileName, title) => {
    const added = await earmark.upload(sent, PDF);
    expect(added).toMatchObject({ fileName, title, kind: 'document' });
    expect(await earmark.ready(added)).toMatchObject({
      title: 'A beekeeping calendar',
      pageCount: 3,
      language: 'en',
      progress: 1,
      stage: null,
    });
    const download = await earmark.request('GET', `/items/${added.id}/media?original=true`);
    expect(download.headers.get('content-disposition')).toMatch(/^attachment; filename=[ -~]+$/);
  });

  test('NUL and lone surrogates in a title, a text or a query do no harm', async () => {
    const item = await earmark.addText('Null\0 title \ud800', 'Quince\0 jelly \udc00 sets well.');
    expect(item.title).toMatch(/^Null title/);
    expect(await titlesFound({ q: 'quince\0 jelly', itemId: item.id })).toEqual([item.title]);
  });

  test('the same content and title again is the same item, even when sent at once', async () => {
    const body = { title: 'Twice', text: 'Said once.', collectionId: await earmark.collection() };
    const responses = await Promise.all([1, 2, 3].map(() => earmark.request('POST', '/items', body)));
    expect(responses.map(({ status }) => status).sort((a, b) => a - b)).toEqual([200, 200, 202]);
    expect(new Set(await Promise.all(responses.map(async (response) => (await response.json()).id))).size).toBe(1);
    expect((await earmark.request('POST', '/items', { ...body, title: 'Other' })).status).toBe(202);
  });

  test('a bad file fails with its cause, and shows in the activity', async () => {
    const bad = {
      no_text: '',
      corrupt_file: PDF.subarray(0, 200),
      unsupported_format: Buffer.from('\x7fELF\x02\x01\x01'.padEnd(300, '\0')),
    };
    for (const [code, data] of Object.entries(bad)) {
      expect(await earmark.settled(await earmark.upload(code, data))).toMatchObject({
        status: 'failed',
        error: { code },
      });
    }
    const { entries } = await earmark.get('/activity', { type: 'failed' });
    expect(entries.map(({ error }) => error.code)).toEqual(Object.keys(bad).reverse());
  });

  test('a long scan is read on a queue of its own, which the API counts as extraction', async () => {
    const words = ['The ferry leaves at seven.', 'Tickets are sold on board.', 'Dogs travel free.'];
    const scan = await earmark.upload('scan.pdf', await pdfOf(words.map((line) => ({ scan: pictureOf([line]) }))));
    expect(await earmark.ready(scan)).toMatchObject({ pageCount: 3, warnings: [] });
    const { segments } = await earmark.get(`/items/${scan.id}/content`);
    expect(segments).toEqual(words.map((text, index) => ({ text, page: index + 1 })));
    // The number rises at each change of queue: from text to ocr, and back.
    expect(await earmark.sql('SELECT run FROM items WHERE id = $1', [scan.id])).toEqual([{ run: 3 }]);

    await earmark.sql("UPDATE items SET status = 'cancelled', stage = 'ocr' WHERE id = $1", [scan.id]);
    expect(await earmark.get(`/items/${scan.id}`)).toMatchObject({ stage: 'extract' });
  });

  test('progress arrives as events', async () => {
    const events = await earmark.request('GET', '/events');
    const { id } = await earmark.post('/items', { text: 'Watched as it goes.' });
    let heard = '';
    for await (const piece of events.body.pipeThrough(new TextDecoderStream())) {
      heard += piece;
      if (heard.split('\n').some((line) => line.includes(id) && line.includes('"ready"'))) break;
    }
    const own = [...heard.matchAll(/^data: (.*)$/gm)]
      .map(([, data]) => JSON.parse(data))
      .filter((event) => event.id === id);
    expect([...new Set(own.map(({ status, stage }) => `${status} ${stage}`))]).toEqual([
      'queued extract',
      'processing extract',
      'processing index',
      'ready null',
    ]);
  });
});

describe('reading', () => {
  test('lists page without repeats or gaps while items are added', async () => {
    const collectionId = await earmark.collection();
    for (const title of ['b', 'D', 'a', 'e', 'C']) await earmark.post('/items', { title, text: title, collectionId });
    const first = await earmark.get('/items', { collectionId, sort: 'title', limit: 3 });
    await earmark.post('/items', { title: 'aa', text: 'aa', collectionId });
    const second = await earmark.get('/items', { collectionId, sort: 'title', limit: 3, cursor: first.nextCursor });
    expect([...first.items, ...second.items].map(({ title }) => title)).toEqual(['a', 'b', 'C', 'D', 'e']);
    expect([first.total, second.total, second.nextCursor]).toEqual([5, 6, null]);
  });

  test('media honours ranges', async () => {
    const { id } = await earmark.upload('ranges.pdf', PDF);
    const range = (value) => earmark.request('GET', `/items/${id}/media`, undefined, { headers: { range: value } });
    const part = await range('bytes=1-3');
    expect([part.status, part.headers.get('content-range'), await part.text()]).toEqual([
      206,
      `bytes 1-3/${PDF.length}`,
      'PDF',
    ]);
    expect(await (await range('bytes=-5')).text()).toBe(String(PDF.subarray(-5)));
    expect((await range('bytes=99999999-')).status).toBe(416);
  });

  test('uploaded HTML is only ever a download that cannot run', async () => {
    const { id } = await earmark.upload('page.html', '<html><script>alert(1)</script><p>Hello</p></html>');
    const { headers } = await earmark.request('GET', `/items/${id}/media`);
    expect(headers.get('content-disposition')).toMatch(/^attachment/);
    expect(headers.get('content-security-policy')).toContain('sandbox');
    expect(headers.get('x-content-type-options')).toBe('nosniff');
  });

  test('a transcript exports as captions, and a document says why it cannot', async () => {
    const episode = await earmark.ready(await earmark.upload('export.vtt', VTT));
    expect(episode).toMatchObject({ kind: 'episode', hasAudio: false });
    const srt = await (await earmark.request('GET', `/items/${episode.id}/content?format=srt`)).text();
    expect(srt).toContain('00:00:01,000 --> 00:00:04,000\nSpeaker 1: We grow tomatos.');
    const note = await earmark.addText('Note', 'No times here.');
    expect((await earmark.problem('GET', `/items/${note.id}/content?format=vtt`)).code).toBe('no_times');
  });
});

describe('changing', () => {
  test('search follows a correction, a renamed speaker, a new title and a move', async () => {
    const { id } = await earmark.ready(await earmark.upload('talk.vtt', VTT));
    const corrections = {
      segments: [{ index: 0, text: 'We grow aubergines.' }],
      speakers: [{ from: 'Speaker 1', to: 'Ines' }],
    };
    await earmark.call('PATCH', `/items/${id}/content`, corrections);
    const collectionId = await earmark.collection();
    await earmark.ready(await earmark.call('PATCH', `/items/${id}`, { title: 'Under glass', collectionId }));
    expect(await titlesFound({ q: 'aubergines', speaker: 'Ines', collectionId })).toEqual(['Under glass']);
    expect(await titlesFound({ q: '"tomatos"', itemId: id })).toEqual([]);
    expect(
      (await earmark.problem('PATCH', `/items/${id}/content`, { segments: [{ index: 9, text: 'x' }] })).detail,
    ).toContain('no segment 9');
  });

  test('deleting a collection takes its items and their files', async () => {
    const collectionId = await earmark.collection();
    const { id } = await earmark.addText('Doomed', 'Medlars must be bletted.', { collectionId });
    const stored = () =>
      readdirSync(join(earmark.dataDir, 'files'), { recursive: true }).filter((name) => name.includes(id));
    expect(stored()).toHaveLength(1);
    await earmark.call('DELETE', `/collections/${collectionId}`);
    expect((await earmark.request('GET', `/items/${id}`)).status).toBe(404);
    expect(await titlesFound({ q: 'medlars' })).toEqual([]);
    expect(stored()).toEqual([]);
  });
});
