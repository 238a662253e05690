import { expect, expectToHavePlayedFrom, test } from './fixtures';
import { EPISODE_SECONDS, LINES } from './library-content';

test('results come as one types, grouped and marked, with a strip of where they fall', async ({ page }) => {
  await page.goto('/');
  await expect(page.getByRole('list', { name: 'Items' })).toBeVisible();
  await page.keyboard.press('/');
  await page.getByRole('searchbox', { name: 'Search everything' }).pressSequentially('mercu');

  const results = page.getByRole('list', { name: 'Results' });
  await expect(results.locator('mark')).toHaveText([/mercury/i, /mercury/i]);
  await expect(results.getByRole('heading')).toHaveText(['The lighthouse hour']);
  await expect(page).toHaveURL(/\/search\?q=mercu$/);

  const marks = results.locator('[data-strip] a');
  const shares = await marks.evaluateAll((links) => links.map((link) => Number.parseFloat(link.style.left) / 100));
  expect(shares.sort((one, other) => one - other)).toEqual(
    [LINES.lens, LINES.closing].map(({ start }) => expect.closeTo(start / EPISODE_SECONDS, 1.5)),
  );

  await results.getByRole('link', { name: 'Mercury was dangerous' }).click();
  await expectToHavePlayedFrom(page, LINES.closing.start);
});

test('a search is restored from its address, and an empty one offers a way on', async ({ page, library }) => {
  await page.goto(`/search?q=kiln&collection=${library.collectionId}`);
  await expect(page.getByRole('searchbox')).toHaveValue('kiln');
  await expect(page.getByText('Nothing was found')).toBeVisible();
  await page.getByRole('button', { name: 'Search everywhere' }).click();
  await page.getByRole('link', { name: 'Studio handbook' }).click();
  await expect(page.getByRole('region', { name: 'Page 4' }).locator('mark', { hasText: 'kiln' })).toBeInViewport();
});
