import { askRoutes } from '#libs/contracts/ask';
import { Corpus } from '../corpus.js';
import { recordingsIn, textsIn } from '../inputs.js';
import { withInstance } from '../instance.js';
import { median, p95, report, seconds, timeEach } from '../measure.js';

const TEXTS = 4;
const QUESTIONS = 30;

/** Quoted answers, with cold models and with warm ones, idle and while recordings are transcribed. */
export async function answers(folder) {
  const questions = new Corpus(folder).questions(QUESTIONS);
  const recordings = await recordingsIn(folder);
  await withInstance(async (earmark) => {
    const items = [];
    for (const { path } of textsIn(folder).slice(0, TEXTS)) items.push(await earmark.addFile(path));
    await earmark.untilReady(items);
    report('Enrichment after ready, for each text', (await seconds(() => earmark.untilEnriched(items))) / TEXTS, 's');
    const ask = (question) => earmark.call(askRoutes.ask, { body: { question } });
    const reportTimes = (state, times) => {
      report(`Answer, ${state}, median`, median(times), 'ms');
      report(`Answer, ${state}, p95`, p95(times), 'ms');
    };

    report('First answer, with cold models', 1000 * (await seconds(() => ask(questions.at(-1)))), 'ms');
    reportTimes('idle', await timeEach(questions, ask));

    const episodes = await Promise.all(recordings.map(({ path }) => earmark.addFile(path)));
    const [peak, busy] = await Promise.all([
      earmark.peakMegabytes(episodes),
      timeEach(questions, ask).then(async (times) => {
        const ready = await Promise.all(episodes.map((episode) => earmark.isReady(episode)));
        if (ready.every(Boolean))
          throw new Error('The recordings were done before the answers were. Give longer ones.');
        return times;
      }),
    ]);
    reportTimes('transcribing', busy);
    report('Memory, answering while transcribing', peak, 'MB');
  });
}
