import { Corpus } from '../corpus.js';
import { withInstance } from '../instance.js';
import { report, seconds } from '../measure.js';

const COUNT = 500;
/** About an abstract. */
const PARAGRAPHS = 3;

/** Many short texts, which shows what an item costs apart from its passages. */
export async function items(folder) {
  const corpus = new Corpus(folder);
  await withInstance(async (earmark) => {
    const taken = await seconds(async () => {
      const added = [];
      for (let n = 0; n < COUNT; n++)
        added.push(await earmark.addText(`Item ${n}`, corpus.paragraphs(PARAGRAPHS).join('\n\n')));
      await earmark.untilReady(added);
    });
    report(`${COUNT} short texts, upload to ready`, COUNT / taken, 'items a second');
  });
}
