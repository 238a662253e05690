import { resolve } from 'node:path';
import { itemRoutes } from '#libs/contracts/items';
import { CATALOGUE } from '#libs/models/store/catalogue';
import { recordingsIn } from '../inputs.js';
import { withInstance } from '../instance.js';
import { report, seconds, wordErrorRate } from '../measure.js';
import { runPythonPeer } from '../run-peer.js';

export async function audio(folder) {
  const recordings = await recordingsIn(folder);
  const length = recordings.reduce((sum, { durationSeconds }) => sum + durationSeconds, 0);
  const transcribe = async (earmark) => {
    const items = [];
    const taken = await seconds(async () => {
      for (const { path } of recordings) items.push(await earmark.addFile(path));
      await earmark.untilReady(items);
    });
    const contents = await Promise.all(items.map(({ id }) => earmark.call(itemRoutes.content, { params: { id } })));
    return { seconds: taken, texts: contents.map(({ segments }) => segments.map(({ text }) => text).join(' ')) };
  };
  const ours = await withInstance(transcribe, { settings: { EARMARK_SPEAKERS: 'false' } });
  const withSpeakers = await withInstance(transcribe);
  const peer = runPythonPeer('transcribe.py', {
    ...CATALOGUE.speech,
    paths: recordings.map(({ path }) => resolve(path)),
  });

  report('Audio', length / 60, 'minutes');
  const results = {
    'Earmark, upload to ready, without speakers': ours,
    'Earmark, with speakers': withSpeakers,
    'faster-whisper, greedy in batches of 8': peer.fastest,
    'faster-whisper, beam 5, with its voice filter': peer.default,
  };
  for (const [name, result] of Object.entries(results)) {
    report(name, length / result.seconds, 'times real time');
    const pairs = recordings.flatMap(({ reference }, n) => (reference ? [[reference, result.texts[n]]] : []));
    if (pairs.length > 0) report('  word errors', 100 * wordErrorRate(pairs), '%');
  }
  report('Ratio to its fastest', peer.fastest.seconds / ours.seconds, 'times as fast');
  report('  with speakers', peer.fastest.seconds / withSpeakers.seconds, 'times as fast');
}
