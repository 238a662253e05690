import { searchRoutes } from '#libs/contracts/search';
import { LocalModels } from '#libs/models/local/local-models';
import { ENGLISH_SPACE } from '#libs/models/store/catalogue';
import { openStore } from '#src/models/open-store';
import { readSettings } from '#src/platform/config/settings';

/** Every English passage's text, and their vectors end to end. */
export async function readPassages(earmark) {
  const texts = [];
  const vectors = [];
  const entries = await earmark.sql('SELECT id, item_id FROM index_entries WHERE published AND space = $1', [
    ENGLISH_SPACE,
  ]);
  for (const { id, item_id } of entries) {
    const rows = await earmark.sql(
      `SELECT text, vector_send(embedding) AS bytes FROM passages JOIN passage_vectors USING (ordinal)
       WHERE item_id = $1 AND entry_id = $2`,
      [item_id, id],
    );
    for (const { text, bytes } of rows) {
      texts.push(text);
      // A header of four bytes, and then big-endian floats.
      vectors.push(bytes.subarray(4).swap32());
    }
  }
  return { texts, vectors: new Float32Array(new Uint8Array(Buffer.concat(vectors)).buffer) };
}

/** For each query, the texts of the ten passages that an exact scan finds nearest, with any that tie with the tenth. */
export async function exactNeighbours({ texts, vectors }, queries) {
  const models = new LocalModels({
    store: openStore(readSettings({ EARMARK_MODELS_DIR: process.env.EARMARK_MODELS_DIR })),
  });
  const asked = await (await models.embedder()).embed(queries, { purpose: 'query' });
  await models.close();
  const nearest = asked.map((query) => {
    const cosines = Float32Array.from(texts, (_, row) => {
      let sum = 0;
      for (let at = 0; at < query.length; at++) sum += vectors[row * query.length + at] * query[at];
      return sum;
    });
    const tenthBest = cosines.toSorted().at(-10);
    return new Set(texts.filter((_, row) => cosines[row] >= tenthBest - 1e-5));
  });
  return new Map(queries.map((query, n) => [query, nearest[n]]));
}

/** The share of the ten hits of a semantic search that are among the ten nearest of all. */
export async function recall(earmark, neighbours) {
  let right = 0;
  for (const [q, nearest] of neighbours) {
    const { hits } = await earmark.call(searchRoutes.search, { query: { q, mode: 'semantic', limit: 10 } });
    right += hits.filter(({ text }) => nearest.has(text)).length;
  }
  return right / (10 * neighbours.size);
}
