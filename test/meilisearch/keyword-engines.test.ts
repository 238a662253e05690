// One contract for both keyword engines. Meilisearch is the real one in MEILI_URL when that is set, and else a stand-in.
import { randomUUID } from 'node:crypto';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { addWorkspace } from '../support/second-workspace';
import { MeilisearchStandIn } from './stand-in';

const MEILI_INDEX = `earmark-test-${randomUUID()}`;
const TEXTS = {
  Varroa: 'Größe matters little here. Treat the colony for varroa mites with oxalic acid in winter.',
  Swarms: 'A crowded colony will swarm in May, and the old queen leaves with it.',
  Coffee: 'The café by the orchard sells honey. Its owner writes C++ in the evening.',
  Sharp: 'The weighing program was rewritten in C# last winter.',
};

let earmark;
let standIn;
let meili;
let neighbour;
let shed;

const search = async (q, query = {}, api = earmark) =>
  (await api.get('/search', { q, mode: 'keyword', ...query })).hits;
const titles = async (...args) => (await search(...args)).map(({ title }) => title);
const marked = ({ text, highlights }) => highlights.map(([from, to]) => text.slice(from, to));
const health = async () => (await fetch(`${earmark.url}/health`)).json();
const deleteIndex = () =>
  fetch(`${meili.url}/indexes/${MEILI_INDEX}`, {
    method: 'DELETE',
    headers: { authorization: `Bearer ${meili.apiKey}` },
  });

function inStep() {
  const caughtUp = 'SELECT FROM meilisearch_index WHERE NOT EXISTS (SELECT FROM meilisearch_backlog)';
  return earmark.env.MEILI_URL && eventually(async () => expect(await earmark.sql(caughtUp)).toHaveLength(1));
}

beforeAll(async () => {
  const { MEILI_URL: url, MEILI_API_KEY: apiKey } = process.env;
  standIn = url ? undefined : await MeilisearchStandIn.start();
  meili = standIn ?? { url, apiKey };
  earmark = await Earmark.start({ env: { EARMARK_MODELS: 'light' } });
  neighbour = await addWorkspace(earmark);
  shed = await earmark.collection('Shed');
  await Promise.all([
    ...Object.entries(TEXTS).map(([title, text]) => earmark.addText(title, text)),
    earmark.addText('Spares', 'Spare frames for each colony hang in the shed.', { collectionId: shed }),
    neighbour.addText('Next door', 'Our colony has varroa too.'),
  ]);
});

afterAll(async () => {
  await earmark.stop();
  await deleteIndex();
  standIn?.close();
});

describe.each(['the database', 'Meilisearch'])('%s', (engine) => {
  beforeAll(async () => {
    if (engine !== 'Meilisearch') return;
    await earmark.restart({ env: { MEILI_URL: meili.url, MEILI_API_KEY: meili.apiKey, MEILI_INDEX } });
    neighbour.url = earmark.url;
    await inStep();
  });

  test('ranks first the passage with most of the words, and marks them', async () => {
    const [best] = await search('what about the colony and varroa?');
    expect([best.title, marked(best)]).toEqual(['Varroa', ['colony', 'varroa']]);
  });

  test('forgives a typo, an accent and an unfinished word', async () => {
    expect((await search('oxalik')).map(marked)).toEqual([['oxalic']]);
    expect((await search('cafe')).map(marked)).toEqual([['café']]);
    expect((await search('orch', { prefix: 'true' })).map(marked)).toEqual([['orchard']]);
  });

  test('finds a word that comes after ten others in the query', async () => {
    const padding = 'alpha bravo charlie delta foxtrot hotel india juliett kilo lima november';
    expect(await titles(`${padding} queen`)).toEqual(['Swarms']);
  });

  test('keeps phrases, exclusions and symbols exact', async () => {
    expect(await titles('"oxalic acid"')).toEqual(['Varroa']);
    expect(await titles('"acid oxalic"')).toEqual([]);
    expect(await titles('colony -varroa -shed')).toEqual(['Swarms']);
    expect(await titles('C#')).toEqual(['Sharp']);
  });

  test('stays inside the workspace and the collection', async () => {
    expect(await titles('varroa')).toEqual(['Varroa']);
    expect(await titles('varroa', {}, neighbour)).toEqual(['Next door']);
    expect(await titles('colony', { collectionId: shed })).toEqual(['Spares']);
  });

  test('finds an item as soon as it is ready, and never once it is deleted', async () => {
    const item = await earmark.addText('Propolis', 'The queen avoids propolis.');
    expect((await titles('queen')).toSorted()).toEqual(['Propolis', 'Swarms']);
    await inStep();
    expect((await titles('queen')).toSorted()).toEqual(['Propolis', 'Swarms']);
    await earmark.call('DELETE', `/items/${item.id}`);
    expect(await titles('queen')).toEqual(['Swarms']);
  });
});

(process.env.MEILI_URL ? describe.skip : describe)('Meilisearch, seen from inside the stand-in', () => {
  const documents = () => [...standIn.index(MEILI_INDEX).documents.values()];

  test('answered the plain queries, and no longer holds deleted text', async () => {
    expect(standIn.searches).toEqual(expect.arrayContaining(['colony varroa ', 'oxalik ', 'orch', 'queen ']));
    await inStep();
    expect(documents()).toHaveLength(6);
  });

  test("has its hits checked, so another workspace's passage never shows", async () => {
    const [own, foreign] = ['Varroa', 'Next door'].map((name) => documents().find(({ title }) => title === name));
    const { workspaceId } = foreign;
    foreign.workspaceId = own.workspaceId;
    expect(await titles('varroa')).toEqual(['Varroa']);
    foreign.workspaceId = workspaceId;
  });

  test('is stood in for while it is down, and is rebuilt when it comes back empty', async () => {
    standIn.isDown = true;
    expect(await titles('swarm')).toEqual(['Swarms']);
    await eventually(async () =>
      expect(await health()).toMatchObject({ status: 'degraded', checks: { meilisearch: 'down' } }),
    );

    standIn.indexes.clear();
    standIn.isDown = false;
    await eventually(() => expect(documents()).toHaveLength(6));
  });

  test('is sent a change again when its task has failed', async () => {
    await inStep();
    standIn.failsTasks = true;
    await earmark.addText('Smoker', 'Dry nettles burn well.');
    await eventually(() => expect(standIn.tasks.at(-1).status).toBe('failed'));
    standIn.failsTasks = false;
    await eventually(() => expect(documents()).toHaveLength(7));
  });
});
