import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startSite } from '../support/web-server';
import { chooseFiles, dragIn, expect, goTo, press, test, textFile } from './fixtures';

test('a batch with one bad file adds the rest, names the cause and can be retried', async ({ page, library }) => {
  await page.goto('/add');
  await chooseFiles(page, [
    textFile('apples.txt', 'Apples keep until spring in a cold cellar.'),
    textFile('truncated.pdf', '%PDF-1.7\n1 0 obj\n<< /Type /Cata'),
    textFile('pears.md', '# Pears\n\nPears ripen from the inside out.'),
  ]);
  await page.getByRole('button', { name: 'Add 3 files' }).click();

  await expect(page.getByText('2 of 3 ready · 1 failed')).toBeVisible();
  const { rows } = await library.earmark.get(new URL(page.url()).pathname, { rows: 'failed' });
  const cause = rows[0].error.message;
  await page.getByRole('button', { name: 'Failed', exact: true }).click();
  await expect(page.getByRole('list', { name: 'Rows' }).getByRole('listitem')).toHaveText([/truncated\.pdf/]);
  await expect(page.getByText(cause)).toBeVisible();

  const failedAt = async (): Promise<string | undefined> =>
    (await library.earmark.get('/activity', { type: 'failed' })).entries[0]?.at;
  const firstFailure = await failedAt();
  await page.getByRole('button', { name: 'Retry failed rows' }).click();
  await expect.poll(async () => Date.parse((await failedAt()) ?? '')).toBeGreaterThan(Date.parse(firstFailure ?? ''));
  await expect(page.getByText('2 of 3 ready · 1 failed')).toBeVisible();

  await goTo(page, 'Activity');
  await page.getByRole('button', { name: 'Failed' }).click();
  await expect(page.getByRole('heading', { name: 'Today' })).toBeVisible();
  await expect(page.getByRole('listitem').filter({ hasText: cause }).first()).toContainText('truncated');
});

test("a dragged folder's CSV list is mapped by hand and previewed before anything is added", async ({ page }) => {
  const folder = test.info().outputPath('orchard');
  mkdirSync(join(folder, 'texts'), { recursive: true });
  writeFileSync(
    join(folder, 'list.csv'),
    'Headline of ours,File\nOn plums,texts/plums.txt\nOn figs,texts/absent.txt\n',
  );
  writeFileSync(join(folder, 'texts', 'plums.txt'), 'Plums are picked in September.');
  writeFileSync(join(folder, '.DS_Store'), 'junk');

  await page.goto('/add');
  await dragIn(page, folder);
  await expect(page.getByRole('region', { name: 'Chosen files' })).toContainText('2 files');
  await page.getByLabel('Title', { exact: true }).selectOption('Headline of ours');
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('On plums');
  await expect(page.getByText('1 row cannot be added')).toBeVisible();

  await page.getByRole('button', { name: 'Add 1 item' }).click();
  await expect(page.getByText('1 of 2 ready · 1 failed')).toBeVisible();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('orchard');
  await expect(page.getByRole('link', { name: 'On plums' })).toBeVisible();
});

test('a dropped file with markup in its name and text is shown as text', async ({ page }) => {
  const markup = '<img src=x onerror=alert(1)>';
  await page.goto('/add');
  await expect(page.getByText('Drop files or a folder here')).toBeVisible();
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([`The tag ${text} is an example in this lesson.`], `${text}.txt`));
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, markup);
  await page.getByRole('button', { name: 'Add 1 file' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(markup);
  await expect(page.getByRole('list', { name: 'Text' })).toContainText(markup);
  await expect(page.locator('img[src=x]')).toHaveCount(0);
});

test('an uploaded web page is downloaded, never opened on this origin', async ({ page, library }) => {
  const item = await library.earmark.upload(
    'page.html',
    '<!doctype html><p>A page about gulls.</p><script>document.title = "ran"</script>',
  );
  await page.goto('/');
  await expect(page).toHaveTitle(/Library/);
  const download = page.waitForEvent('download');
  await page.evaluate((id) => location.assign(`/api/v1/items/${id}/media`), item.id);
  expect((await download).suggestedFilename()).toBe('page.html');
  await expect(page).toHaveTitle(/Library/);
});

test('a followed feed lists its episodes, and one that cannot be downloaded says why', async ({ page }) => {
  const site = await startSite();
  const episode = (name: string) =>
    `<item><title>${name}</title><guid>${name}</guid><enclosure url="${site.url}/${name}.mp3" type="audio/mpeg"/></item>`;
  site.pages['/feed.xml'] =
    `<rss><channel><title>Dockside</title>${episode('Ropes')}${episode('Knots')}</channel></rss>`;
  try {
    await page.goto('/add?tab=feed');
    await page.getByLabel('Feed address').fill(`${site.url}/feed.xml`);
    await page.getByLabel('Process now').selectOption('0');
    await page.getByRole('button', { name: 'Follow' }).click();
    await expect(page.getByRole('heading', { name: 'Dockside' })).toBeVisible();
    await page.getByRole('button', { name: 'Process Knots' }).click();
    await expect(page.getByRole('listitem').filter({ hasText: 'Knots' })).toContainText('404');
    await expect(page.getByRole('button', { name: 'Process Ropes' })).toBeVisible();
  } finally {
    site.close();
  }
});

test('an OPML file brings its feeds, and says which it left out and which cannot be read', async ({ page }) => {
  const site = await startSite({ '/nets.xml': '<rss><channel><title>Net mending</title></channel></rss>' });
  const outlines = [`${site.url}/nets.xml`, `${site.url}/gone.xml`, 'not an address'].map(
    (address, index) => `<outline text="Show ${index}" xmlUrl="${address}"/>`,
  );
  try {
    await page.goto('/add?tab=feed');
    await chooseFiles(page, [textFile('shows.opml', `<opml><body>${outlines.join('')}</body></opml>`)], 'Import OPML');
    await expect(page.getByText('Following 2 feeds')).toBeVisible();
    await expect(page.getByText('1 feed left out')).toBeVisible();
    const feeds = page.getByRole('main').getByRole('listitem');
    await expect(feeds.filter({ hasText: 'Net mending' })).toContainText('0 episodes');
    await expect(feeds.filter({ hasText: 'Show 1' })).toContainText('404');
  } finally {
    site.close();
  }
});

test('a text goes into a collection that is made on the spot, and a link follows it there', async ({ page }) => {
  const site = await startSite({ '/knots.txt': 'A bowline does not slip.' });
  try {
    await page.goto('/add?tab=text');
    await page.getByLabel('Title').fill('On sails');
    await page.getByRole('textbox', { name: 'Text' }).fill('A jib is set before the mast.');
    await page.getByRole('combobox', { name: 'Collection' }).selectOption('New collection…');
    await page.getByRole('dialog').getByLabel('Name').fill('Seamanship');
    await press(page, 'Create collection');
    await expect(page.getByRole('combobox', { name: 'Collection' })).toHaveValue(/-/);
    await page.getByRole('button', { name: 'Add', exact: true }).click();
    await expect(page.getByRole('list', { name: 'Text' })).toContainText('A jib is set');

    await page.goBack();
    await page.getByRole('tab', { name: 'Link' }).click();
    await page.getByLabel('Address').fill(`${site.url}/knots.txt`);
    await page.getByRole('tabpanel', { name: 'Link' }).getByRole('button', { name: 'Add' }).click();
    await expect(page.getByRole('list', { name: 'Text' })).toContainText('A bowline does not slip.');
    await page.getByRole('main').getByRole('link', { name: 'Seamanship' }).click();
    await expect(page.getByRole('list', { name: 'Items' }).getByRole('listitem')).toHaveCount(2);
  } finally {
    site.close();
  }
});

test('an upload outlasts a change of page, and once cancelled can be sent again', async ({ page }) => {
  // The first upload is held for good, as on a very slow line.
  await page.route('**/api/v1/items?workspace=*', () => {}, { times: 1 });
  await page.goto('/add');
  await chooseFiles(page, [textFile('quinces.txt', 'Quinces are too hard to eat raw.')]);
  await page.getByRole('button', { name: 'Add 1 file' }).click();

  await goTo(page, 'Activity');
  await goTo(page, 'Add');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByRole('button', { name: 'Add 1 file' }).click();
  await expect(page.getByRole('list', { name: 'Text' })).toContainText('Quinces are too hard');
});
