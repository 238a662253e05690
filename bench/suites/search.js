import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { insightRoutes } from '#libs/contracts/insights';
import { itemRoutes } from '#libs/contracts/items';
import { searchRoutes } from '#libs/contracts/search';
import { Corpus } from '../corpus.js';
import { withInstance } from '../instance.js';
import { median, p95, report, seconds, timeEach } from '../measure.js';
import { embedQueries } from '../models.js';
import { exactNeighbours, readPassages, recall } from '../recall.js';
import { runPeer } from '../run-peer.js';

/** About an hour's episode. */
const PARAGRAPHS_PER_ITEM = 80;
const RECALL_QUERIES = 100;
/** Enriching so many items would go on for hours, beside the searches that are timed. */
const settings = { EARMARK_MODELS: 'light' };

/**
 * Grows one library, with real embeddings, to a tenth of `passages` and then to all of it. Given a `server`, it then
 * moves the library there and measures it again.
 */
export async function search(folder, { passages, server }) {
  const corpus = new Corpus(folder);
  const asked = { warmUp: corpus.queries(20), queries: corpus.queries(200) };
  const backups = mkdtempSync(join(tmpdir(), 'earmark-bench-'));
  const items = [];
  let times, stored, neighbours, backup;
  try {
    await withInstance(
      async (earmark) => {
        for (const size of [passages / 10, passages]) {
          await grow(earmark, corpus, items, size);
          times = await timeReads(earmark, items, asked);
        }
        report('Memory', earmark.megabytes(), 'MB');
        stored = await readPassages(earmark);
        neighbours = await exactNeighbours(stored, asked.queries.slice(0, RECALL_QUERIES));
        report('Vector recall@10 against an exact scan', await recall(earmark, neighbours));
        await reportSize(earmark);
        if (server)
          report('Backup', await seconds(async () => (backup = await earmark.command('backup', backups))), 's');
      },
      { settings },
    );

    const queryVectors = await embedQueries([...asked.warmUp, ...asked.queries]);
    const peer = await runPeer('search', { ...stored, ...asked, queryVectors });
    report(`Orama hybrid search, p95 of the first ${peer.times.length} queries`, p95(peer.times), 'ms');
    report('Ratio on those queries', p95(peer.times) / p95(times.slice(0, peer.times.length)), 'times lower');

    if (!server) return;
    console.log('On the PostgreSQL server');
    await withInstance((earmark) => measureServer(earmark, items, asked, neighbours), {
      databaseUrl: server,
      backup,
      settings,
    });
  } finally {
    rmSync(backups, { recursive: true, force: true });
  }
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

async function timeReads(earmark, items, { warmUp, queries }) {
  const hybrid = (q) => earmark.call(searchRoutes.search, { query: { q, limit: 10 } });
  const similar = ({ id }) => earmark.call(insightRoutes.similar, { params: { id } });
  await timeEach(warmUp, hybrid);
  const times = await timeEach(queries, hybrid);
  const some = items.slice(0, 60);
  report('Hybrid search, median', median(times), 'ms');
  report('Hybrid search, p95', p95(times), 'ms');
  report('Hybrid search, slowest', Math.max(...times), 'ms');
  report('Similar items, p95', p95(await timeEach(some, similar)), 'ms');
  report('A page of items, p95', p95(await timeEach(some, () => earmark.call(itemRoutes.list))), 'ms');
  return times;
}

async function measureServer(earmark, items, asked, neighbours) {
  const vectorIndex = `SELECT pg_relation_size(indexrelid) / 1e6 AS megabytes FROM pg_index
    WHERE indisvalid AND indexrelid::regclass::text LIKE '%hnsw%'`;
  const taken = await seconds(async () => {
    while ((await earmark.sql(vectorIndex)).length === 0) await sleep(1000);
  });
  report('Building the vector index', taken, 's');
  await timeReads(earmark, items, asked);
  report('Vector recall@10 against an exact scan', await recall(earmark, neighbours));
  await reportSize(earmark);
  report('  of which the vector index', Number((await earmark.sql(vectorIndex))[0].megabytes), 'MB');
}

async function reportSize(earmark) {
  const [{ megabytes }] = await earmark.sql('SELECT pg_database_size(current_database()) / 1e6 AS megabytes');
  report('Database', Number(megabytes), 'MB');
}
