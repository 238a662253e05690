import { insightRoutes } from '#libs/contracts/insights';
import { itemRoutes } from '#libs/contracts/items';
import { searchRoutes } from '#libs/contracts/search';
import { LocalModels } from '#libs/models/local/local-models';
import { Corpus } from '../corpus.js';
import { withInstance } from '../instance.js';
import { p95, report, seconds, timeEach } from '../measure.js';
import { runPeer } from '../run-peer.js';

/** About an hour's episode. */
const PARAGRAPHS_PER_ITEM = 80;

/** Grows one library, with real embeddings, to a tenth of `passages` and then to all of it. */
export async function search(folder, { passages }) {
  const corpus = new Corpus(folder);
  const [warmUp, queries] = [corpus.queries(20), corpus.queries(200)];
  const { ours, stored } = await withInstance(async (earmark) => {
    const items = [];
    let times;
    for (const size of [passages / 10, passages]) {
      await grow(earmark, corpus, items, size);
      times = await timeReads(earmark, items, warmUp, queries);
    }
    report('Memory', earmark.megabytes(), 'MB');
    const all = await readPassages(earmark);
    report('Vector recall@10 against an exact scan', await recall(earmark, all, queries.slice(0, 100)));
    return { ours: times, stored: all };
  });
  const peer = await runPeer('search', { ...stored, queries, warmUp });
  report('Orama hybrid search, p95', p95(peer.times), 'ms');
  report('Ratio', p95(peer.times) / p95(ours), 'times lower');
}

async function grow(earmark, corpus, items, size) {
  const count = async () => (await earmark.sql('SELECT count(*)::int FROM passages'))[0].count;
  const before = await count();
  const taken = await seconds(async () => {
    for (let have = before; have < size; have = await count()) {
      // Passages come out a little more numerous than paragraphs, so this closes in from below.
      const more = Math.ceil(((size - have) * 0.8) / PARAGRAPHS_PER_ITEM);
      for (let n = 0; n < more; n++)
        items.push(await earmark.addText(`Item ${items.length}`, corpus.paragraphs(PARAGRAPHS_PER_ITEM).join('\n\n')));
      await earmark.untilReady(items.slice(-more));
    }
  });
  console.log(`At ${await count()} passages in ${items.length} items`);
  report('Ingestion', ((await count()) - before) / taken, 'passages a second');
}

async function timeReads(earmark, items, warmUp, queries) {
  const hybrid = (q) => earmark.call(searchRoutes.search, { query: { q, limit: 10 } });
  await timeEach(warmUp, hybrid);
  const times = await timeEach(queries, hybrid);
  const some = items.slice(0, 60);
  report('Hybrid search, p95', p95(times), 'ms');
  report(
    'Similar items, p95',
    p95(await timeEach(some, ({ id }) => earmark.call(insightRoutes.similar, { params: { id } }))),
    'ms',
  );
  report('A page of items, p95', p95(await timeEach(some, () => earmark.call(itemRoutes.list))), 'ms');
  return times;
}

async function readPassages(earmark) {
  const texts = [];
  const vectors = [];
  for (const { id, item_id } of await earmark.sql('SELECT id, item_id FROM index_entries WHERE published')) {
    const rows = await earmark.sql(
      'SELECT text, embedding::text FROM passages JOIN passage_vectors USING (ordinal) WHERE item_id = $1 AND entry_id = $2',
      [item_id, id],
    );
    for (const { text, embedding } of rows) {
      texts.push(text);
      vectors.push(Float32Array.from(JSON.parse(embedding)));
    }
  }
  const joined = new Float32Array(vectors.length * vectors[0].length);
  vectors.forEach((vector, n) => joined.set(vector, n * vector.length));
  return { texts, vectors: joined };
}

/** The share of the ten hits of a semantic search that are among the ten nearest of all. */
async function recall(earmark, { texts, vectors }, queries) {
  const models = new LocalModels();
  const asked = await (await models.embedder()).embed(queries, { purpose: 'query' });
  await models.close();
  const placeOf = new Map(texts.map((text, n) => [text, n]));
  let right = 0;
  for (const [n, query] of asked.entries()) {
    const cosines = new Float32Array(texts.length);
    for (let at = 0; at < vectors.length; at++)
      cosines[Math.floor(at / query.length)] += vectors[at] * query[at % query.length];
    const tenthBest = cosines.toSorted().at(-10);
    const { hits } = await earmark.call(searchRoutes.search, { query: { q: queries[n], mode: 'semantic', limit: 10 } });
    right += hits.filter(({ text }) => cosines[placeOf.get(text)] >= tenthBest - 1e-5).length;
  }
  return right / (10 * queries.length);
}
