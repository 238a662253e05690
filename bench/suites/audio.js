import { itemRoutes } from '#libs/contracts/items';
import { recordingsIn } from '../inputs.js';
import { withInstance } from '../instance.js';
import { report, seconds, wordErrorRate } from '../measure.js';
import { runPeer } from '../run-peer.js';

export async function audio(folder) {
  const recordings = await recordingsIn(folder);
  const length = recordings.reduce((sum, { durationSeconds }) => sum + durationSeconds, 0);
  const ours = await withInstance(async (earmark) => {
    const items = [];
    const taken = await seconds(async () => {
      for (const { path } of recordings) items.push(await earmark.addFile(path));
      await earmark.untilReady(items);
    });
    const contents = await Promise.all(items.map(({ id }) => earmark.call(itemRoutes.content, { params: { id } })));
    return { seconds: taken, texts: contents.map(({ segments }) => segments.map(({ text }) => text).join(' ')) };
  });
  const peer = await runPeer('transcribe', { paths: recordings.map(({ path }) => path) });

  report('Audio', length / 60, 'minutes');
  for (const [name, result] of Object.entries({ 'Earmark, upload to ready': ours, 'Transformers.js': peer })) {
    report(name, length / result.seconds, 'times real time');
    const pairs = recordings.flatMap(({ reference }, n) => (reference ? [[reference, result.texts[n]]] : []));
    if (pairs.length > 0) report('  word errors', 100 * wordErrorRate(pairs), '%');
  }
  report('Ratio', peer.seconds / ours.seconds, 'times as fast');
}
