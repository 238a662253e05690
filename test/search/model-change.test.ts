import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { OpenAiStandIn } from '../support/openai-stand-in';

const TEXTS = {
  Bees: 'Open the hive on a warm afternoon and lift out each frame.',
  Bread: 'Knead the dough and let it rise beside the oven.',
  Sails: 'Reef the mainsail before the wind gets up.',
};

let earmark;
let standIn;
beforeAll(async () => {
  [earmark, standIn] = await Promise.all([Earmark.start(), OpenAiStandIn.start()]);
  await Promise.all(Object.entries(TEXTS).map(([title, text]) => earmark.addText(title, text)));
});
afterAll(() => Promise.all([earmark.stop(), standIn.close()]));

const search = (q, mode) => earmark.get('/search', { q, mode });
const titles = ({ hits }) => hits.map(({ title }) => title);
const spaces = async () => (await earmark.sql('SELECT DISTINCT space FROM passage_vectors')).map(({ space }) => space);

describe('a change of embedding model', () => {
  it('never compares the two spaces, even at the same size, and searches by keywords meanwhile', async () => {
    expect(titles(await search('honey', 'semantic'))[0]).toBe('Bees');
    // The new model answers queries, but for now gives passages a vector that is refused.
    const { embed } = standIn;
    standIn.embed = (text, size) => (Object.values(TEXTS).includes(text) ? [] : embed(text, size));
    await earmark.restart({
      env: {
        EARMARK_EMBEDDER: 'openai',
        EARMARK_EMBEDDER_BASE_URL: standIn.url,
        EARMARK_EMBEDDER_API_KEY: standIn.apiKey,
        EARMARK_EMBEDDER_DIMENSIONS: '384',
      },
    });
    await earmark.addText('Tea', 'Warm the pot first.');

    expect(titles(await search('honey', 'hybrid'))).toEqual(['Tea']);
    const meanwhile = await search('dough', 'semantic');
    expect(titles(meanwhile)).toEqual(['Bread', 'Tea']);
    expect(meanwhile.warnings).toEqual([expect.stringContaining('new model')]);
    standIn.embed = embed;
  });

  it('embeds everything again in the background, at another size too', async () => {
    const before = await spaces();
    await earmark.restart({ env: { EARMARK_EMBEDDER_DIMENSIONS: '256' } });
    await eventually(async () => expect((await search('dough', 'semantic')).warnings).toEqual([]));

    const found = titles(await search('reef the mainsail', 'semantic'));
    expect([found[0], found.length]).toEqual(['Sails', 4]);
    const after = await spaces();
    expect([before.length, after.length, before.includes(after[0])]).toEqual([2, 1, false]);
  });
});

it('answers by keywords, and says so, while a hosted embedder is down', async () => {
  standIn.outage = { status: 503 };
  for (const mode of ['hybrid', 'semantic']) {
    const results = await search('hive', mode);
    expect(titles(results)).toEqual(['Bees']);
    expect(results.warnings).toEqual([expect.stringContaining('keywords alone')]);
  }
});
