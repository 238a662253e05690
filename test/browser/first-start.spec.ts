import { PASSWORD } from '../support/browser';
import { Earmark } from '../support/earmark';
import { writeSpeech } from '../support/speech';
import { bareTest as test, chooseFiles, expect, goTo, press } from './fixtures';

let earmark: Earmark;

test.beforeAll(async () => {
  earmark = await Earmark.start();
});
test.afterAll(() => earmark.stop());

test('a new owner sets up, has a recording transcribed, signs in again and loads the samples', async ({ page }) => {
  test.slow();

  await test.step('without the printed link there is no way in', async () => {
    await page.goto(earmark.url);
    await expect(page.getByText('Earmark printed a set-up link')).toBeVisible();
  });

  await test.step('the link creates the owner', async () => {
    const [link] = await earmark.process.says(/\S+\/setup#\w+/);
    await page.goto(link);
    await page.getByLabel('Your name').fill('Ines');
    await page.getByLabel('Email').fill('ines@example.com');
    await page.getByLabel('Password').fill(PASSWORD);
    await page.getByRole('button', { name: 'Create account' }).click();
    await expect(page.getByRole('link', { name: 'Add a feed' })).toBeVisible();
    expect(await page.evaluate(() => document.cookie)).toBe('');
  });

  await test.step('an upload is transcribed while its page is open', async () => {
    const recording = test.info().outputPath('Größe 한글.mp3');
    await writeSpeech(recording, 'Good morning, and welcome to the garden. Today we are planting potatoes.');
    await page.getByRole('link', { name: 'Add files' }).click();
    await chooseFiles(page, recording);
    await page.getByRole('button', { name: 'Add 1 file' }).click();
    await expect(page.getByRole('heading', { name: 'Größe 한글' })).toBeVisible();
    await expect(page.getByRole('list', { name: 'Transcript' })).toContainText(/potatoes/i, { timeout: 240_000 });
    await expect(page.getByRole('progressbar')).toBeHidden();
  });

  await test.step('signing in leads back to the page that was asked for', async () => {
    const address = page.url();
    await page.getByRole('button', { name: 'Account' }).click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
    await page.goto(address);
    await page.getByLabel('Email').fill('ines@example.com');
    await page.getByLabel('Password').fill('not the password');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('alert')).toContainText(/password/);
    await page.getByLabel('Password').fill(PASSWORD);
    await page.keyboard.press('Enter');
    await expect(page).toHaveURL(address);
  });

  await test.step('an emptied library offers the samples', async () => {
    await page.getByRole('button', { name: 'Item actions' }).click();
    await page.getByRole('menuitem', { name: 'Delete' }).click();
    await press(page, 'Delete');
    await expect(page.getByText('This collection is empty')).toBeVisible();
    await goTo(page, 'Library');
    await page.getByRole('button', { name: 'Load the samples' }).click();
    await expect(page.getByRole('list', { name: 'Items' }).getByRole('listitem')).toHaveCount(5);
  });
});
