import { CATALOGUE } from '#libs/models/store/catalogue';
import { sourceOf } from '#libs/models/store/model-source';
import { textsIn } from '../inputs.js';
import { withInstance } from '../instance.js';
import { report, seconds } from '../measure.js';
import { store } from '../models.js';
import { runPeer } from '../run-peer.js';

export async function text(folder) {
  const files = textsIn(folder);
  const ours = await withInstance((earmark) =>
    seconds(async () => {
      const items = [];
      for (const { path } of files) items.push(await earmark.addFile(path));
      await earmark.untilReady(items);
    }),
  );
  // The catalogue's only export, and half the size of Earmark's own embedder.
  const modelFolder = store.pathOf(sourceOf(CATALOGUE.released));
  const peer = await runPeer('embed', { texts: files.map((file) => file.text), modelFolder });

  report(
    `Text, in ${files.length} files`,
    files.reduce((sum, file) => sum + file.text.length, 0) / 1e6,
    'million characters',
  );
  report('Earmark, upload to searchable', ours, 's');
  report('LangChain splitter and Transformers.js', peer.seconds, 's');
  report('Ratio', peer.seconds / ours, 'times as fast');
}
