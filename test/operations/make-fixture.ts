// Makes this release's entry in fixtures/: a backup of a small library, and what the API said of that library. Run it
// once for each release that has a new migration, and never change an earlier release's entry:
//
//     npm test -- --testMatch '**/make-fixture.ts'
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { VERSION } from '#src/platform/package';
import { entry, rss } from '../feeds/rss';
import { form } from '../support/api';
import { Browser } from '../support/browser';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { startSite } from '../support/web-server';

const fixture = (extension) => fileURLToPath(new URL(`fixtures/${VERSION}.${extension}`, import.meta.url));
const sample = (name) => fileURLToPath(new URL(`../../samples/${name}`, import.meta.url));

async function fillLibrary(earmark, owner, site) {
  const collectionId = await earmark.collection('Small Trades');
  for (const name of ['3-honey-harvest.mp3', '5-beekeeping-calendar.pdf']) {
    await earmark.ready(await earmark.uploadFile(sample(name), { collectionId }));
  }
  await earmark.addText('Größe 🐝', 'Ein Bienenvolk hat im Sommer "fünfzigtausend" Bienen.\nPfad: C:\\Imkerei');
  await earmark.settled(
    await earmark.upload('torn.pdf', readFileSync(sample('5-beekeeping-calendar.pdf')).subarray(0, 90)),
  );
  const batch = await earmark.post('/batches', form({ files: ['wax.txt', 'Old comb is melted down for its wax.'] }));
  await eventually(async () => expect(await earmark.get(`/batches/${batch.id}`)).toMatchObject({ ready: 1 }));
  const feed = await earmark.post('/feeds', { url: `${site.url}/feed.xml`, backfill: 0 });
  const { conversationId } = await earmark.post('/ask', { question: 'How much honey does a colony need in winter?' });
  await Browser.invited(owner, 'listener@example.com', 'listener');
  return [`/batches/${batch.id}`, `/feeds/${feed.id}/episodes`, `/conversations/${conversationId}`];
}

test(`make the fixture of ${VERSION}`, async () => {
  if (existsSync(fixture('tar'))) throw new Error(`${VERSION} has its fixture. Raise the version to make another.`);
  const site = await startSite({ '/feed.xml': rss([entry('one'), entry('two')]) });
  const earmark = await Earmark.start({ scaled: false });
  try {
    const owner = await Browser.owner(earmark);
    const paths = await fillLibrary(earmark, owner, site);
    const { key } = await owner.post('/keys', { name: 'Fixture', scopes: ['read', 'write'] });
    const { items } = await earmark.get('/items');
    for (const { id } of items.filter(({ status }) => status === 'ready')) {
      paths.push(`/items/${id}/content?format=json`, `/items/${id}/mentions`);
    }
    const replies = {};
    for (const path of ['/items', '/collections', ...paths]) replies[path] = await earmark.get(path);

    expect(await earmark.cli('backup', fixture('tar'))).toMatchObject({ code: 0 });
    writeFileSync(fixture('replies'), `${JSON.stringify({ key, replies }, null, 1)}\n`);
  } finally {
    site.close();
    await earmark.stop();
  }
});
