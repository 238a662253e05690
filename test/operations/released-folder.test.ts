import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { CATALOGUE, ENGLISH_SPACE, MULTILINGUAL_SPACE, RELEASED_SPACE } from '#libs/models/store/catalogue';
import { sourceOf } from '#libs/models/store/model-source';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { store } from '../support/local-models';
import { FIXTURES } from './library-copy';

// make-data-folder.js has the texts. No query here shares a word with what it is to find.
const ENGLISH = { 'baking bread': 'Loaves', 'a ship kept in port by bad weather': 'Crossing' };
const GERMAN = {
  'How do I mend a punctured bicycle tyre?': 'Fahrrad',
  'What is the deadline for a tax return?': 'Steuern',
  'Which telescope is good for a beginner in astronomy?': 'Sterne',
};

/** A folder of these models alone. The readers are left out, as they would only take time. */
function folderOf(...models) {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-test-'));
  for (const source of models.map(sourceOf)) symlinkSync(store.pathOf(source), join(folder, source.key));
  return folder;
}

const mainModel = folderOf(CATALOGUE.english);
const allModels = folderOf(CATALOGUE.english, CATALOGUE.multilingual, CATALOGUE.released);
let earmark;

beforeAll(async () => {
  const dataDir = mkdtempSync(join(tmpdir(), 'earmark-test-'));
  const input = brotliDecompressSync(readFileSync(join(FIXTURES, '0.1.0.data.tar.br')));
  execFileSync('tar', ['-x', '--no-same-owner', '-C', dataDir], { input });
  earmark = await Earmark.start({
    dataDir,
    env: { EARMARK_MODELS_DIR: allModels },
    args: ['--no-worker'],
    scaled: false,
  });
});
afterAll(async () => {
  await earmark.stop();
  for (const folder of [mainModel, allModels]) rmSync(folder, { recursive: true });
});

const search = (q, mode) => earmark.get('/search', { q, mode, group: 'item' });

async function expectFirst(titlesByQuery, modes = ['semantic', 'hybrid']) {
  for (const [q, title] of Object.entries(titlesByQuery)) {
    for (const mode of modes) {
      const { hits, warnings } = await search(q, mode);
      expect({ q, mode, title: hits[0]?.title, warnings }).toEqual({ q, mode, title, warnings: [] });
    }
  }
}

/** The titles in each space. An item whose rows disagree is in more than one. */
async function spaces() {
  const rows = await earmark.sql(`
    SELECT every.space, array_agg(DISTINCT title) AS titles FROM index_entries entry
    JOIN items ON items.id = entry.item_id
    JOIN item_profiles profile ON profile.item_id = items.id
    JOIN entry_vectors mean ON mean.entry_id = entry.id
    JOIN passage_vectors passage ON passage.entry_id = entry.id,
    unnest(ARRAY[entry.space, profile.space, mean.space, passage.space]) every (space) GROUP BY 1`);
  return Object.fromEntries(rows.map(({ space, titles }) => [space, titles]));
}

async function similarTo(title) {
  const [{ id }] = await earmark.sql('SELECT id FROM items WHERE title = $1', [title]);
  return (await earmark.get(`/items/${id}/similar`)).items.map(({ item }) => item.title);
}

/** Lets the claims of a killed worker run out, as two minutes would, but for the item that is to stay behind. */
const holdOnly = (title) =>
  earmark.sql(
    `UPDATE entry_vectors SET claimed_until = CASE WHEN title = $1 THEN now() + interval '1 hour' END
     FROM index_entries JOIN items ON items.id = item_id WHERE index_entries.id = entry_id`,
    [title],
  );

describe('a data folder that release 0.1.0 wrote', () => {
  it('is searched by meaning before anything has moved', async () => {
    expect(Object.keys(await spaces())).toEqual([RELEASED_SPACE]);
    await expectFirst(ENGLISH);
    expect(await similarTo('Hives')).toEqual(['Swarms']);
  });

  it('keeps the old vectors of the item that a killed worker was moving', async () => {
    await holdOnly('Loaves');
    await earmark.halt();
    earmark.env.EARMARK_MODELS_DIR = mainModel;
    await earmark.serve();
    await eventually(() => expect(earmark.process.output.stdout).toContain('being embedded again'), { everyMs: 5 });
    await earmark.restart({ signal: 'SIGKILL', args: ['--no-worker'] });

    const { [RELEASED_SPACE]: left, [ENGLISH_SPACE]: moved = [], ...elsewhere } = await spaces();
    expect([left.length + moved.length, elsewhere]).toEqual([7, {}]);
    await holdOnly('Loaves');
  });

  it('moves on with only the main model, and finds by keywords what that cannot read', async () => {
    await earmark.restart();
    await earmark.addText('Suppe', 'Die Kartoffeln werden geschält, gewürfelt und eine halbe Stunde in Brühe gekocht.');
    await eventually(async () => expect((await spaces())[RELEASED_SPACE]).toEqual(['Loaves']));

    const { hits, warnings } = await search('knead the dough', 'semantic');
    expect(hits[0].title).toBe('Loaves');
    expect(warnings).toEqual([expect.stringContaining('not here yet'), expect.stringContaining('new model')]);
    expect((await search('Kartoffeln kochen', 'hybrid')).hits[0].title).toBe('Suppe');
  });

  it('moves other languages once their model is here, and searches three spaces as one', async () => {
    await earmark.restart({ env: { EARMARK_MODELS_DIR: allModels } });
    await eventually(async () =>
      expect(await spaces()).toEqual({
        [RELEASED_SPACE]: ['Loaves'],
        [ENGLISH_SPACE]: ['Crossing', 'Hives', 'Swarms'],
        [MULTILINGUAL_SPACE]: ['Fahrrad', 'Sterne', 'Steuern', 'Suppe'],
      }),
    );
    // A search gives up on a model that takes ten seconds to start, as one may on a busy machine.
    await eventually(async () => expect((await search('bread', 'semantic')).warnings).toEqual([]));
    await expectFirst({ ...ENGLISH, ...GERMAN });
  });

  it('does not let a chance word in an English item hide the German one that answers', async () => {
    // The ferry's episode has "school".
    await expectFirst({ 'How do I mend a punctured bicycle tyre before school?': 'Fahrrad' });
  });

  it('does not let a German item on a like subject hide the English one that has the very words', async () => {
    await expectFirst({ 'tinned peas': 'Crossing', Finanzamt: 'Steuern' }, ['hybrid']);
  });

  it('ends with nothing in the old space, and leaves alone what a missing model has embedded', async () => {
    await holdOnly(null);
    await earmark.restart({ env: { EARMARK_MODELS_DIR: mainModel } });
    await eventually(() => expect(earmark.process.output.stdout).toContain('Items were embedded again'));
    expect(await spaces()).toEqual({
      [ENGLISH_SPACE]: ['Crossing', 'Hives', 'Loaves', 'Swarms'],
      [MULTILINGUAL_SPACE]: ['Fahrrad', 'Sterne', 'Steuern', 'Suppe'],
    });
    expect((await search('baking bread', 'semantic')).hits[0].title).toBe('Loaves');
    expect(await similarTo('Hives')).toEqual(['Swarms']);
    expect(await similarTo('Loaves')).toEqual([]);
  });
});
