import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { form } from '../support/api';
import { expect, type Library, test } from './fixtures';

const SCRIPT_BUDGET_BYTES = 300_000;

const DEVICES = {
  'a desktop, in light': { viewport: { width: 1440, height: 900 }, colorScheme: 'light' },
  'a phone, in dark': { viewport: { width: 360, height: 740 }, colorScheme: 'dark', isMobile: true, hasTouch: true },
} as const;

/** Each address, with words that show once it has loaded. */
async function screensOf({
  earmark,
  owner,
  collectionId,
  episodeId,
  pdfId,
  notesId,
}: Library): Promise<[string, string][]> {
  const { conversationId } = await owner.post('/ask', { question: 'How much does the lens weigh?', itemId: episodeId });
  const batch = await earmark.post('/batches', form({ files: ['broken.pdf', '%PDF-1.7 and no more'] }));
  return [
    ['/', 'Filter by title'],
    [`/collections/${collectionId}`, 'The lighthouse hour'],
    [`/items/${episodeId}?t=305`, 'floats on mercury'],
    [`/items/${episodeId}?tab=overview`, 'Summary'],
    [`/items/${episodeId}?tab=mentions`, 'example.org'],
    [`/items/${pdfId}?page=4&quote=A+clay+kiln`, 'A clay kiln'],
    [`/items/${notesId}`, 'Berth 1 was'],
    ['/ask', 'What would you like to know?'],
    [`/ask?conversation=${conversationId}`, 'Quoted from the sources'],
    ['/search?q=mercury', 'Found in'],
    [`/similar?like=${episodeId}`, 'More like this'],
    ['/add', 'Drop files'],
    ['/add?tab=feed', 'Feeds you follow'],
    [`/batches/${batch.id}`, '1 failed'],
    ['/activity', 'Today'],
    ['/settings/account', 'This one'],
    ['/settings/workspace', 'Your role'],
    ['/settings/members', '(you)'],
    ['/settings/keys', 'MCP server'],
    ['/settings/usage', 'By model'],
    ['/settings/security', 'owner@example.com'],
    ['/settings/instance', 'All workspaces'],
    ['/no-such-page', 'There is no such page'],
  ];
}

async function expectSound(page: Page, name: string): Promise<void> {
  await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect
    .soft(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      name,
    )
    .toEqual([]);
  const overflow = await page.evaluate(
    () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
  );
  expect.soft(overflow, `${name} scrolls sideways`).toBeLessThanOrEqual(0);
}

for (const [device, options] of Object.entries(DEVICES)) {
  test(`on ${device}, every screen fits and axe finds nothing serious`, async ({ openAs, library }) => {
    test.slow();
    const page = await openAs(library.owner, { ...options, reducedMotion: 'reduce' });
    for (const [address, words] of await screensOf(library)) {
      await page.goto(address);
      await expect(page.getByRole('main').getByText(words).or(page.getByPlaceholder(words)).first()).toBeVisible();
      await expectSound(page, address);
    }

    await page.getByRole('button', { name: 'Account' }).click();
    await expectSound(page, 'the account menu');
    await page.getByRole('menuitem', { name: 'Keyboard shortcuts' }).click();
    await expectSound(page, 'a dialog');

    const { link } = await library.owner.post('/invitations', { email: 'guest@example.com', role: 'listener' });
    const stranger = await openAs(undefined, options);
    for (const address of ['/sign-in', '/reset#token', '/register#token', link]) {
      await stranger.goto(address);
      await expect(stranger.getByLabel('Password')).toBeVisible();
      await expectSound(stranger, address);
    }
  });
}

test('the first load of the heaviest page stays within the budget for script', async ({ openAs, library }) => {
  const page = await openAs(library.owner);
  await page.goto(`/items/${library.episodeId}?t=5`);
  await expect(page.getByRole('list', { name: 'Transcript' })).toBeVisible();
  const addresses = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  const scripts = [...new Set(addresses.filter((address) => /\.m?js$/.test(address)))];

  // As gzip, the larger of the two encodings.
  const replies = await Promise.all(
    scripts.map((address) => fetch(address, { method: 'HEAD', headers: { 'accept-encoding': 'gzip' } })),
  );
  const bytes = replies.reduce((sum, reply) => sum + Number(reply.headers.get('content-length')), 0);
  console.log(`An episode's page loads ${bytes} bytes of script, as gzip.`);
  expect(scripts.length).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(SCRIPT_BUDGET_BYTES);
});

test('the API reference works under the same content security policy', async ({ page }) => {
  await page.goto('/api/v1/docs');
  await page.getByText('Get an item', { exact: true }).click();
  await expect(page.getByRole('button', { name: 'Execute' })).toBeVisible();
});
