import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { ENGLISH_SPACE, MULTILINGUAL_SPACE, RELEASED_SPACE } from '#libs/models/store/catalogue';
import { FIXTURES, startRestored, vectorsMoved } from '../operations/library-copy';
import { eventually } from '../support/eventually';
import { createServerDatabase } from '../support/server-database';

let database;
let earmark;
beforeAll(async () => {
  database = await createServerDatabase();
  const env = { DATABASE_URL: database.url };
  earmark = await startRestored(join(FIXTURES, '0.1.0.tar'), { env, args: ['--no-worker'] });
});
afterAll(async () => {
  await earmark.stop();
  await database.drop();
});

async function indexedSpaces() {
  const rows = await earmark.sql(`
    SELECT substring(pg_get_expr(indpred, indrelid) FROM '''(.*)''') COLLATE "C" AS space FROM pg_index
    WHERE indisvalid AND indexrelid::regclass::text LIKE '%hnsw%' ORDER BY 1`);
  return rows.map(({ space }) => space);
}

const first = async (q) => (await earmark.get('/search', { q, mode: 'semantic' })).hits[0];

test("a server indexes each space, and keeps an earlier model's index until its last item has moved", async () => {
  // As release 0.1.0 made it.
  const name = `passage_vectors_hnsw_${createHash('sha256').update(RELEASED_SPACE).digest('hex').slice(0, 12)}`;
  await earmark.sql(`
    CREATE INDEX ${name} ON passage_vectors USING hnsw ((embedding::halfvec(384)) halfvec_ip_ops)
    WHERE space = '${RELEASED_SPACE}';
    UPDATE entry_vectors SET claimed_until = now() + interval '1 hour'
    FROM index_entries WHERE id = entry_id AND kind = 'episode'`);
  await earmark.restart();
  await eventually(async () =>
    expect(await indexedSpaces()).toEqual([RELEASED_SPACE, ENGLISH_SPACE, MULTILINGUAL_SPACE]),
  );
  await eventually(async () => expect((await first('how many bees are in a colony in summer')).title).toBe('Größe 🐝'));
  expect((await first('when honey is ready to harvest')).kind).toBe('episode');

  await earmark.sql('UPDATE entry_vectors SET claimed_until = NULL');
  await vectorsMoved(earmark);
  await eventually(async () => expect(await indexedSpaces()).toEqual([ENGLISH_SPACE, MULTILINGUAL_SPACE]));
  expect((await first('when honey is ready to harvest')).kind).toBe('episode');
}, 300_000);
