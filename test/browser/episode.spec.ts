import { audioOf, expect, expectToHavePlayedFrom, test } from './fixtures';
import { LINES } from './library-content';

test('a link to a moment shows its sentence and readies the player there', async ({ page, library }) => {
  await page.goto(`/items/${library.episodeId}?t=${LINES.lens.start}`);
  const current = page.locator('[data-segment][aria-current]');
  await expect(current).toHaveText(LINES.lens.text);
  await expect(current).toBeInViewport();
  await page.getByRole('region', { name: 'Player' }).getByRole('button', { name: 'Play' }).click();
  await expectToHavePlayedFrom(page, LINES.lens.start);
});

test('the transcript seeks on a click and follows the audio, until the reader scrolls away', async ({
  page,
  library,
}) => {
  await page.goto(`/items/${library.episodeId}`);
  const current = page.locator('[data-segment][aria-current]');
  await page.getByText('On day 4 of the log').click();
  await expectToHavePlayedFrom(page, 20);

  for (let skips = 0; skips < 8; skips++) await page.keyboard.press('l');
  await expect(current).toHaveText(/On day [5-9]\d /);
  await expect(current).toBeInViewport();

  // A scroll that the page has begun can still override the wheel.
  await expect(async () => {
    await page.mouse.wheel(0, -100_000);
    await expect.poll(() => page.evaluate(() => scrollY), { timeout: 2000 }).toBe(0);
  }).toPass();
  const { time } = await audioOf(page);
  await expect.poll(async () => (await audioOf(page)).time).toBeGreaterThan(time + 6);
  await expect(page.getByRole('heading', { level: 1 })).toBeInViewport();
  await page.getByRole('button', { name: 'Back to the audio' }).click();
  await expect(current).toBeInViewport();
});

test('the keyboard runs the player, and its position and speed outlast a reload', async ({ page, library }) => {
  await page.goto(`/items/${library.episodeId}?t=200`);
  await expect(page.getByRole('region', { name: 'Player' })).toBeVisible();
  for (const key of ['l', 'j', '>', 'Space']) await page.keyboard.press(key);
  await expectToHavePlayedFrom(page, 215);
  await page.keyboard.press('k');
  const left = await audioOf(page);
  expect(left).toMatchObject({ paused: true, speed: 1.25 });
  expect(await page.evaluate(() => navigator.mediaSession.metadata?.title)).toBe('The lighthouse hour');

  await page.goto('/');
  await expect
    .poll(() => audioOf(page))
    .toMatchObject({ time: expect.closeTo(left.time, -0.3), speed: 1.25, paused: true });
  await page.getByRole('slider', { name: 'Position' }).press('Home');
  await expect.poll(async () => (await audioOf(page)).time).toBe(0);
});

test('finding steps through matches that are not yet rendered', async ({ page, library }) => {
  await page.goto(`/items/${library.episodeId}`);
  const transcript = page.getByRole('list', { name: 'Transcript' });
  await page.getByLabel('Find in the transcript').fill('MERCURY');
  await expect(page.getByText('1 of 2')).toBeVisible();
  await expect(transcript.getByText(LINES.lens.text)).toBeInViewport();
  await page.keyboard.press('Enter');
  await expect(transcript.getByText(LINES.closing.text)).toBeInViewport();
  await expect(page).toHaveURL(/find=MERCURY/);
});

test('typing in the find bar does not move the page', async ({ page, library }) => {
  await page.goto(`/items/${library.episodeId}`);
  await expect(page.getByRole('list', { name: 'Transcript' })).toBeVisible();
  await page.getByLabel('Find in the transcript').focus();
  await page.evaluate(() => scrollTo(0, 1500));
  await page.keyboard.type('z'.repeat(20));
  await expect(page.getByText('Not found')).toBeVisible();
  // Rows that are measured on the way move it a little.
  expect(await page.evaluate(() => scrollY)).toBeGreaterThan(1000);
});

test('a correction reaches the transcript and the search', async ({ page, library }) => {
  await page.goto(`/items/${library.episodeId}?t=${LINES.misheard.start}`);
  const transcript = page.getByRole('list', { name: 'Transcript' });
  const paragraph = transcript.getByRole('listitem').filter({ hasText: LINES.misheard.text });
  await paragraph.hover();
  await paragraph.getByRole('button', { name: 'Correct this paragraph' }).click();
  await page.getByLabel('Sentence 3').fill('The keeper polishes the brass every morning.');
  await page.getByRole('button', { name: 'Save correction' }).click();
  await expect(transcript.locator('[aria-current]')).toHaveText(/polishes the brass/);

  await page.goto('/search?q="polishes the brass"');
  await expect(page.getByRole('list', { name: 'Results' })).toContainText('The keeper polishes the brass');
});

test('a mention plays where it was said', async ({ page, library }) => {
  await page.goto(`/items/${library.episodeId}?tab=mentions&type=website`);
  await page.getByRole('tabpanel').getByRole('link', { name: 'tide tables' }).click();
  await expectToHavePlayedFrom(page, LINES.website.start);
});
