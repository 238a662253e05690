import { randomUUID } from 'node:crypto';
import { expect, goTo, test } from './fixtures';

const TEXTS = {
  'Rye starter': 'A sourdough starter of rye flour is fed daily. Rye flour makes the sourdough starter rise fast.',
  'Rye loaf': 'For a rye loaf, mix rye flour with the sourdough starter. The sourdough starter raises the rye flour.',
  'Chain care': 'A bicycle chain needs chain oil after rain. Wipe the bicycle chain before the chain oil goes on.',
  'Chain wear': 'A worn bicycle chain skips. Chain oil slows the wear, so give the bicycle chain some chain oil.',
};

test('each item that is liked brings those like it, and the address keeps them', async ({ page, library }) => {
  const collectionId = await library.earmark.collection('Hobbies');
  await Promise.all(
    Object.entries(TEXTS).map(([title, text]) => library.earmark.addText(title, text, { collectionId })),
  );
  const titles = page.getByRole('list', { name: 'Results' }).getByRole('heading');
  const like = async (title: string): Promise<void> => {
    await page.getByRole('searchbox').fill(title);
    await page.getByRole('list', { name: 'Items to pick from' }).getByRole('button', { name: title }).click();
  };

  await page.goto('/');
  await goTo(page, 'Similar');
  await like('Rye starter');
  await expect(titles.first()).toHaveText('Rye loaf');
  await like('Chain care');
  await expect(titles.filter({ hasText: /Rye loaf|Chain wear/ })).toHaveCount(2);

  // An item that has been deleted since drops out.
  await page.goto(`/similar?like=${new URL(page.url()).searchParams.get('like')},${randomUUID()}`);
  await expect(page.getByRole('list', { name: 'Liked' }).getByRole('listitem')).toHaveText([
    'Rye starter',
    'Chain care',
  ]);
  await page.getByRole('button', { name: 'Leave out Rye starter' }).click();
  await expect(titles.first()).toHaveText('Chain wear');
  await page
    .getByRole('list', { name: 'Results' })
    .getByRole('link', { name: /skips|slows the wear/ })
    .click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Chain wear');
});
