import { expect, press, test } from './fixtures';

test('ten thousand items scroll to their end with only a screenful rendered', async ({
  page,
  library: { earmark },
}) => {
  const collectionId = await earmark.collection('Archive');
  await earmark.sql(
    `INSERT INTO items (id, workspace_id, collection_id, identity, title, title_stated, kind, language_stated, status, priority)
     SELECT gen_random_uuid(), workspace_id, id, n::text, 'Episode ' || lpad(n::text, 5, '0'), true, 'episode', false, 'ready', 1
     FROM collections, generate_series(1, 10000) n WHERE id = $1`,
    [collectionId],
  );
  try {
    await page.goto(`/collections/${collectionId}?sort=title`);
    const rows = page.getByRole('list', { name: 'Items' }).getByRole('listitem');
    await expect(rows.first()).toContainText('Episode 00001');
    await expect(async () => {
      await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
      await expect(rows.last()).toContainText('Episode 10000', { timeout: 100 });
    }).toPass({ intervals: [0] });
    expect(await rows.count()).toBeLessThan(40);

    await page.getByLabel('Filter by title').fill('Episode 0999');
    await expect(rows).toHaveCount(10);
    await page.reload();
    await expect(rows.first()).toContainText('Episode 09990');
  } finally {
    await earmark.call('DELETE', `/collections/${collectionId}`);
  }
});

test('items that arrive show up by themselves, and can be moved and deleted together', async ({
  page,
  library: { earmark },
}) => {
  const [collectionId, otherId] = [await earmark.collection('Inbox'), await earmark.collection('Filed')];
  await page.goto(`/collections/${collectionId}?sort=title`);
  await expect(page.getByText('This collection is empty')).toBeVisible();
  for (const name of ['A', 'B', 'C', 'D'])
    await earmark.addText(`Memo ${name}`, `This is memo ${name}.`, { collectionId });
  const rows = page.getByRole('list', { name: 'Items' }).getByRole('listitem');
  await expect(rows).toHaveCount(4);

  await page.getByLabel('Select Memo A').click();
  await page.getByLabel('Select Memo C').click({ modifiers: ['Shift'] });
  await page.getByRole('button', { name: 'Move' }).click();
  await page.getByLabel('To the collection').selectOption('Filed');
  await press(page, 'Move');
  await expect(rows).toHaveText([/Memo D/]);

  await page.getByLabel('Select all').click();
  await page.getByRole('button', { name: 'Delete' }).click();
  await press(page, 'Delete');
  await expect(page.getByText('This collection is empty')).toBeVisible();
  expect((await earmark.get('/items', { collectionId: otherId })).total).toBe(3);
});

test('the app says when the server is away, and recovers without a reload', async ({ page, library }) => {
  const { earmark, collectionId, episodeId } = library;
  await page.goto(`/items/${episodeId}`);
  await expect(page.getByRole('list', { name: 'Transcript' })).toBeVisible();
  await page.evaluate(() => (document.body.dataset.sameDocument = 'yes'));

  await earmark.process.stop();
  await expect(page.getByText('Earmark will carry on when it is back')).toBeVisible();
  await expect(page.getByRole('list', { name: 'Transcript' })).toBeVisible();
  await page.getByRole('main').getByRole('link', { name: 'Harbour Radio' }).click();
  await expect(page.getByRole('alert')).toContainText('The server cannot be reached');

  earmark.env.PORT = new URL(earmark.url).port;
  await earmark.serve();
  await expect(page.getByRole('link', { name: 'The lighthouse hour' })).toBeVisible();
  await expect(page.getByRole('banner').getByText('Connected')).toBeVisible();
  await earmark.addText('After the outage', 'The harbour is open again.', { collectionId });
  await expect(page.getByRole('link', { name: 'After the outage' })).toBeVisible();
  await expect(page.locator('body')).toHaveAttribute('data-same-document', 'yes');
});
