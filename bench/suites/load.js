import { setTimeout as sleep } from 'node:timers/promises';
import { searchRoutes } from '#libs/contracts/search';
import { Corpus } from '../corpus.js';
import { recordingsIn } from '../inputs.js';
import { withInstance } from '../instance.js';
import { p95, report, timeEach } from '../measure.js';

/** Long enough for the model processes that are not in use to have ended. */
const IDLE_MS = 45_000;
/** Someone searching as they type. */
const SEARCH_GAP_MS = 100;

/** Search and memory, idle and while recordings are transcribed. */
export async function load(folder) {
  const corpus = new Corpus(folder);
  const recordings = await recordingsIn(folder);
  await withInstance(async (earmark) => {
    const items = [];
    for (let n = 0; n < 25; n++) items.push(await earmark.addText(`Item ${n}`, corpus.paragraphs(80).join('\n\n')));
    await earmark.untilEnriched(items);
    const search = (q) => earmark.call(searchRoutes.search, { query: { q, limit: 10 } });
    const timeSearches = async (queries) => {
      const times = [];
      for (const query of queries) times.push(...(await sleep(SEARCH_GAP_MS).then(() => timeEach([query], search))));
      return p95(times);
    };
    await timeEach(corpus.queries(50), search);
    const queries = corpus.queries(150);
    await sleep(IDLE_MS);
    report('Memory, idle', earmark.megabytes(), 'MB');
    const idle = await timeSearches(queries);

    const episodes = await Promise.all(recordings.map(({ path }) => earmark.addFile(path)));
    const [peak, busy] = await Promise.all([
      earmark.peakMegabytes(episodes),
      timeSearchesWhile(earmark, episodes, () => timeSearches(queries)),
    ]);
    report('Memory, transcribing', peak, 'MB');
    report('Hybrid search, p95, idle', idle, 'ms');
    report('Hybrid search, p95, transcribing', busy, 'ms');
    report('Ratio', busy / idle, 'times');
  });
}

async function timeSearchesWhile(earmark, episodes, timeSearches) {
  const time = await timeSearches();
  const ready = await Promise.all(episodes.map((episode) => earmark.isReady(episode)));
  if (ready.every(Boolean)) throw new Error('The recordings were done before the searches were. Give longer ones.');
  return time;
}
