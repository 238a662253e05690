import { answered, ask, audioOf, expect, expectToHavePlayedFrom, goTo, test } from './fixtures';
import { LINES, NOTES_FACT, PDF_FACT } from './library-content';

test('a citation plays its second, and the audio goes on across pages', async ({ page }) => {
  await page.goto('/ask');
  await ask(page, 'How much does the lens of the lighthouse weigh?');
  await expect(page.getByRole('log')).toContainText(LINES.lens.text);
  await expect(page.getByText('Quoted from the sources')).toBeVisible();
  await expect(page.getByRole('list', { name: 'Steps' })).toContainText('Searching');

  await page.getByRole('link', { name: '5:05 in The lighthouse hour' }).click();
  await expectToHavePlayedFrom(page, LINES.lens.start);

  await goTo(page, 'Activity');
  await expect(page.getByRole('heading', { name: 'Timeline' })).toBeVisible();
  const { time } = await audioOf(page);
  await expect.poll(async () => (await audioOf(page)).time).toBeGreaterThan(time);
});

test('every website of an episode is listed, with its address and its moment', async ({ page, library }) => {
  await page.goto(`/items/${library.episodeId}?tab=ask`);
  await ask(page, 'Give me every website they mentioned');
  const answer = page.getByRole('list', { name: 'Answer' });
  await expect(answer.getByRole('link', { name: 'example.org' })).toHaveAttribute('href', /^https:\/\/example\.org/);
  await expect(page.getByText('Read all of it')).toBeVisible();

  await answer.getByRole('link', { name: '1:35 in' }).click();
  await expectToHavePlayedFrom(page, LINES.website.start);
  await expect(page.getByRole('list', { name: 'Transcript' }).getByText(LINES.website.text)).toBeInViewport();
});

test('a citation of a PDF opens its page, with the quote marked across its lines', async ({ page }) => {
  await page.goto('/ask');
  await ask(page, 'How long must a clay kiln cool?');
  await page
    .getByRole('link', { name: `p. ${PDF_FACT.page} in Studio handbook` })
    .first()
    .click();

  const marks = page.getByRole('region', { name: `Page ${PDF_FACT.page}` }).locator('mark');
  for (const line of PDF_FACT.lines) await expect(marks.filter({ hasText: line.slice(0, -1) })).toBeInViewport();
  await expect(page.getByRole('textbox', { name: 'Page' })).toHaveValue(String(PDF_FACT.page));
});

test('a PDF keeps its page and its mark through a zoom', async ({ page, library }) => {
  await page.goto(`/items/${library.pdfId}?page=${PDF_FACT.page}&quote=A+clay+kiln`);
  const sheet = page.getByRole('region', { name: `Page ${PDF_FACT.page}` });
  const markWidth = async (): Promise<number> => (await sheet.locator('mark').boundingBox())?.width ?? 0;
  await expect(sheet.locator('mark')).toBeInViewport();
  const fitted = await markWidth();

  for (let steps = 0; steps < 2; steps++) await page.getByRole('button', { name: 'Zoom in' }).click();
  await expect.poll(async () => (await markWidth()) / fitted).toBeCloseTo(2, 1);
  await expect(sheet.locator('mark')).toBeInViewport();
  await expect(page.getByRole('textbox', { name: 'Page' })).toHaveValue(String(PDF_FACT.page));
});

test('a citation of a long text scrolls to the marked quote', async ({ page }) => {
  await page.goto('/ask');
  await ask(page, 'Where is the spare key to the boathouse kept?');
  await page.getByRole('link', { name: 'in Marina notes' }).first().click();
  await expect(page.locator('mark', { hasText: NOTES_FACT.slice(0, -1) })).toBeInViewport();
});

test('a question that the sources do not answer says so, and cites nothing', async ({ page }) => {
  await page.goto('/ask');
  await ask(page, 'Who won the football cup in Brazil?');
  await expect(page.getByText('The sources do not say.')).toBeVisible();
  await expect(page.getByRole('log').getByRole('link')).toHaveCount(0);
});

test('a conversation keeps its follow-ups, and shows a deleted source as removed', async ({ page, library }) => {
  const item = await library.earmark.addText(
    'Ferry times',
    'The ferry to the island leaves at noon. A ferry ticket costs nine crowns.',
  );
  await page.goto('/ask');
  await ask(page, 'When does the ferry to the island leave?');
  await expect(page).toHaveURL(/conversation=/);
  await ask(page, 'What does a ferry ticket cost?');
  await expect(page.getByRole('article').nth(1)).toContainText('nine crowns');
  await answered(page);

  await library.earmark.call('DELETE', `/items/${item.id}`);
  await page.goto('/ask');
  await page.getByRole('complementary', { name: 'History' }).getByRole('link', { name: 'When does the ferry' }).click();
  await expect(page.getByRole('article')).toHaveCount(2);
  await expect(page.getByText('Source removed').first()).toBeVisible();

  await page.getByRole('link', { name: 'New question' }).click();
  await expect(page.getByRole('article')).toHaveCount(0);
});
