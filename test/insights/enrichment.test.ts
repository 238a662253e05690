import { raw } from 'sql-template-tag';
import { readSettings } from '#src/platform/config/settings';
import { connectDatabase } from '#src/platform/database/open-database';
import { Enrichments } from '#src/query/insights/enrichments';
import { Library1797700000001 } from '../../migrations/01-library';
import { Answers1797700000003 } from '../../migrations/03-answers';
import { Enrichment1797700000009 } from '../../migrations/09-enrichment';
import { entry, rss } from '../feeds/rss';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { OpenAiStandIn } from '../support/openai-stand-in';
import { addWorkspace } from '../support/second-workspace';
import { ffmpeg } from '../support/speech';
import { startSite } from '../support/web-server';

const FILLER = 'We went down to the water in the morning and looked at the boats for a while. '.repeat(13);
/** Only the name model sees the name that opens a sentence. */
const TALK = `WEBVTT\n\n00:00.000 --> 01:00.000\n<v Ann>The prize went to a rower. Okonkwo came second, said the jury. I hate Cheapcut. ${FILLER}\n`;

let earmark, standIn, old, written, broken, neighbours;

const addTalk = async (api, title, fields) => api.ready(await api.upload('talk.vtt', TALK, { title, ...fields }));
const itemOf = ({ id }) => earmark.get(`/items/${id}`);
const mentionsOf = async ({ id }, query) => (await earmark.get(`/items/${id}/mentions`, query)).mentions;
const peopleIn = async (item) => (await mentionsOf(item, { type: 'person' })).map(({ name }) => name);
const enriched = (item) =>
  eventually(async () => expect(await itemOf(item)).toMatchObject({ status: 'ready', enriching: false }));

beforeAll(async () => {
  standIn = await OpenAiStandIn.start();
  standIn.chat = () => ({ json: { points: [], sentences: [], chapters: [], mentions: [] } });
  earmark = await Earmark.start({
    scaled: false,
    env: { EARMARK_MODELS: 'light', OPENAI_BASE_URL: standIn.url, OPENAI_API_KEY: standIn.apiKey },
  });
  old = await addTalk(earmark, 'Old');
  broken = await addTalk(earmark, 'Broken');
  neighbours = await addTalk(await addWorkspace(earmark), 'Next door');
  const json = {
    points: [{ point: 'A prize was given.', quote: 'The prize went to' }],
    sentences: [{ text: 'A prize was given.', points: [1] }],
    mentions: [{ name: 'the boats', type: 'product', recommended: false }],
  };
  standIn.chat = ({ response_format }) => {
    const [task] = Object.keys(response_format.json_schema.schema.properties);
    return { json: { [task]: json[task] ?? [] } };
  };
  written = await earmark.ready(
    await earmark.upload('talk.vtt', TALK.replace('Cheapcut', 'Dullsaw'), { title: 'Written' }),
  );
});
afterAll(() => Promise.all([earmark.stop(), standIn.close()]));

describe('without the slow models', () => {
  let database, enrichments;
  beforeAll(async () => {
    database = await connectDatabase(readSettings(earmark.env), 'join');
    enrichments = new Enrichments(database);
  });
  afterEach(() => earmark.sql('UPDATE enrichments SET lease = NULL, attempts = DEFAULT, held_until = DEFAULT'));
  afterAll(() => database.close());

  test('an item has the mentions that rules find, and is not enriching', async () => {
    expect([old.enriching, await peopleIn(old)]).toEqual([false, []]);
    expect(await mentionsOf(old, { stance: 'criticised' })).toMatchObject([
      { name: 'Cheapcut', opinions: [{ quote: 'I hate Cheapcut.' }] },
    ]);
  });

  test("an episode's mentions take their addresses from its feed's show notes", async () => {
    const notes =
      '<description>Tides.</description><content:encoded><![CDATA[<a href="https://tides.example">Tide Watch</a>]]></content:encoded>';
    const site = await startSite({
      '/show': rss([entry('one', { extra: `${notes}<podcast:transcript url="/one.srt" type="application/srt"/>` })]),
      '/one.mp3': await ffmpeg(['-f', 'lavfi', '-i', 'sine=d=2', '-f', 'mp3', '-']),
      '/one.srt': '1\n00:00:00,000 --> 00:00:02,000\nI use a site called Tide Watch, and I ask on Reddit.\n',
    });
    const feed = await earmark.post('/feeds', { url: `${site.url}/show`, backfill: 1 });
    const [{ item }] = (await earmark.get(`/feeds/${feed.id}/episodes`)).episodes;
    await earmark.ready(item).finally(() => site.close());
    const { entries } = await earmark.post('/ask', {
      question: 'Give me every website they mentioned',
      itemId: item.id,
    });
    expect(entries.map(({ name, url }) => [name, url])).toEqual([
      ['Tide Watch', 'https://tides.example/'],
      ['Reddit', undefined],
    ]);
  });

  test("an upgrade puts the release's long English items in line, and marks what a chat model may have written", async () => {
    const query = (text) => database.query(raw(text));
    const rows = await database.transaction(async () => {
      await query('SAVEPOINT present');
      await query('CREATE SCHEMA released; SET LOCAL search_path = released, public');
      for (const Migration of [Library1797700000001, Answers1797700000003]) await new Migration().up({ query });
      await query(`
        INSERT INTO workspaces (name) VALUES ('Old');
        INSERT INTO collections (workspace_id, name) SELECT id, name FROM workspaces;
        INSERT INTO items (id, workspace_id, collection_id, identity, title, title_stated, kind, language, language_stated, status, priority, finished_at)
        SELECT gen_random_uuid(), workspace_id, id, title, title, true, kind, language, true, 'ready', 1, at::date FROM collections,
          (VALUES ('a', 'episode', 'en', '2026-01-01'), ('b', 'episode', 'de', '2026-01-01'), ('c', 'document', 'en', '2026-03-01')) old (title, kind, language, at);
        INSERT INTO item_insights SELECT id, workspace_id, 300, '{}', '[]', NULL, '[]', '{}', '{}', '[]' FROM items;
        INSERT INTO mentions SELECT id, 0, workspace_id, 'Logpile', 'product', 2, true, NULL, '[{"quote": "Hm."}, {"quote": "Try it.", "recommended": true}]' FROM items WHERE title = 'a';
        INSERT INTO model_calls (workspace_id, task, provider, model, latency_ms, succeeded, created_at)
        SELECT id, 'mentions', 'openai', 'any', 1, true, '2026-02-01' FROM workspaces`);
      await new Enrichment1797700000009().up({ query });
      const upgraded = await query(`
        SELECT enriching, is_catch_up, has_written_mentions, opinions FROM (SELECT id AS item_id, * FROM items) item
        JOIN item_insights USING (item_id) LEFT JOIN enrichments USING (item_id) LEFT JOIN mentions USING (item_id) ORDER BY title`);
      await query('ROLLBACK TO present');
      return upgraded.map(Object.values);
    });
    expect(rows).toEqual([
      [true, true, false, [{ quote: 'Try it.', stance: 'praised' }]],
      [false, null, false, null],
      [false, null, true, null],
    ]);
  });

  test('a fresh item is claimed first, then workspaces take turns, and none is claimed twice', async () => {
    await earmark.sql('UPDATE enrichments SET is_catch_up = false WHERE item_id = $1', [old.id]);
    const claimed = [];
    for (let claim; (claim = await enrichments.claim());) claimed.push(claim.itemId);
    expect(claimed).toEqual([old.id, neighbours.id, written.id, broken.id]);
  });

  test('a claim is void once the item is retried', async () => {
    const claim = await enrichments.claim();
    expect([claim.itemId, await enrichments.renew(claim)]).toEqual([old.id, true]);
    const retried = await earmark.ready(await earmark.post(`/items/${old.id}/retry`, {}));
    expect(await enrichments.renew(claim)).toBe(false);
    await enrichments.finish(claim, async () => ({ summary: 'Stale' }));
    expect((await itemOf(old)).summary).toBe(retried.summary);
  });
});

describe('once they are there', () => {
  let before;
  beforeAll(async () => {
    before = await mentionsOf(written);
    // As five workers would leave it that each died on it.
    await earmark.sql('UPDATE enrichments SET attempts = 5 WHERE item_id = $1', [broken.id]);
    await earmark.sql('DELETE FROM items WHERE id = $1', [neighbours.id]);
    await earmark.restart({ env: { EARMARK_MODELS: 'full', OPENAI_BASE_URL: '', OPENAI_API_KEY: '' } });
  });

  test('a new item is ready before they have read it, and its lists say so', async () => {
    const fresh = await addTalk(earmark, 'Fresh');
    const ask = () => earmark.post('/ask', { question: 'List every person mentioned', itemId: fresh.id });
    expect([fresh.enriching, (await ask()).notices]).toMatchObject([true, [{ code: 'models_pending' }]]);
    await enriched(fresh);
    expect(await ask()).toMatchObject({ entries: [{ name: 'Okonkwo' }], notices: [] });
  });

  test('earlier items are caught up, but what a chat model wrote stays', async () => {
    await Promise.all([old, written].map(enriched));
    expect(await peopleIn(old)).toEqual(['Okonkwo']);
    expect((await itemOf(written)).summary).toBe('A prize was given.');
    expect(before.map(({ name }) => name)).toContain('the boats');
    expect(await mentionsOf(written)).toEqual(before);
  });

  test('an item that keeps failing is given up, with a warning', async () => {
    await enriched(broken);
    expect((await itemOf(broken)).warnings).toContainEqual(expect.stringContaining('The reading models failed'));
  });

  test('a new description is read for its links', async () => {
    const description = 'Cheapcut: https://saws.example';
    expect(await earmark.call('PATCH', `/items/${old.id}`, { description })).toMatchObject({
      status: 'ready',
      enriching: true,
    });
    await enriched(old);
    expect(await mentionsOf(old, { site: true })).toMatchObject([{ name: 'Cheapcut', url: 'https://saws.example/' }]);
  });

  test('short texts and other languages are left as they are', async () => {
    const items = [
      await earmark.addText('Note', 'Ring the harbour master.'),
      await addTalk(earmark, 'Deutsch', { language: 'de' }),
    ];
    expect(items.map(({ enriching }) => enriching)).toEqual([false, false]);
  });
});
