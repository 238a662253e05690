import type { Page } from '@playwright/test';
import { startGoogle } from '../accounts/google-stand-in';
import { startMailbox } from '../accounts/mailbox';
import { Browser, PASSWORD } from '../support/browser';
import { Earmark } from '../support/earmark';
import { bareTest as test, expect, press, signIn } from './fixtures';

let earmark: Earmark;
let mailbox: Awaited<ReturnType<typeof startMailbox>>;
let google: Awaited<ReturnType<typeof startGoogle>>;
let owner: Browser;

test.beforeAll(async () => {
  [mailbox, google] = await Promise.all([startMailbox(), startGoogle()]);
  const env = { EARMARK_OPEN_REGISTRATION: 'true', ...mailbox.env, ...google.env };
  earmark = await Earmark.start({ env, args: ['--no-worker'] });
  owner = await Browser.owner(earmark);
});
test.afterAll(async () => {
  await earmark.stop();
  await mailbox.close();
  google.close();
});

async function followEmailedLink(page: Page, email: string): Promise<void> {
  await page.getByLabel('Email').fill(email);
  await page.getByRole('button', { name: 'Send me a link' }).click();
  await expect(page.getByRole('status')).toContainText('link');
  await page.goto((await mailbox.next()).link);
}

/** The browser goes straight to where Google's consent screen would send it back. */
async function consentAs(page: Page, email: string): Promise<void> {
  await page.route('**/session/google', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, json: { url: google.consent((await response.json()).url, email) } });
  });
}

test('a stranger registers, resets a forgotten password, and deletes the workspace and the account', async ({
  page,
}) => {
  await page.goto(earmark.url);
  await page.getByRole('link', { name: 'Create an account' }).click();
  await expect(page.getByRole('heading', { name: 'Create an account' })).toBeVisible();
  await followEmailedLink(page, 'nora@example.org');
  await page.getByLabel('Your name').fill('Nora');
  await page.getByLabel('Password').fill('soon forgotten');
  await page.getByRole('button', { name: 'Create account' }).click();
  await expect(page.getByRole('button', { name: 'Load the samples' })).toBeVisible();

  await page.getByRole('button', { name: 'Account' }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await page.getByRole('link', { name: 'Forgot your password?' }).click();
  await expect(page.getByRole('heading', { name: 'Reset your password' })).toBeVisible();
  await followEmailedLink(page, 'nora@example.org');
  await page.getByLabel('New password').fill(PASSWORD);
  await page.getByRole('button', { name: 'Save password' }).click();
  await page.getByLabel('Email').fill('nora@example.org');
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page.getByRole('button', { name: 'Load the samples' })).toBeVisible();

  await page.goto(`${earmark.url}/settings/workspace`);
  await page.getByRole('button', { name: 'Delete workspace' }).click();
  const question = await page.getByRole('dialog').getByRole('heading').innerText();
  await page.getByLabel('Type its name to confirm').fill(question.split(/[“”]/)[1]);
  await press(page, 'Delete workspace');
  await expect(page.getByText('You are not in a workspace')).toBeVisible();

  await page.goto(`${earmark.url}/settings/account`);
  await page.getByRole('button', { name: 'Delete account' }).click();
  await page.getByRole('dialog').getByLabel('Password').fill(PASSWORD);
  await press(page, 'Delete account');
  await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
  expect(await earmark.sql('SELECT email FROM users')).toEqual([{ email: 'owner@example.com' }]);
});

test('Google leads back to the page that was asked for, and to an invitation', async ({ page }) => {
  await consentAs(page, 'gil@example.org');
  await page.goto(`${earmark.url}/search?q=tides`);
  await page.getByRole('button', { name: 'Continue with Google' }).click();
  await expect(page.getByRole('searchbox', { name: 'Search everything' })).toHaveValue('tides');

  await page.getByRole('button', { name: 'Account' }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
  await owner.post('/invitations', { email: 'gil@example.org', role: 'member' });
  await page.goto((await mailbox.next()).link);
  await page.getByRole('button', { name: 'Continue with Google' }).click();
  await page.getByRole('button', { name: 'Accept the invitation' }).click();
  await expect(page.getByRole('heading', { name: 'Library' })).toBeVisible();
  expect((await owner.get('/members')).members).toContainEqual(expect.objectContaining({ email: 'gil@example.org' }));
});

test('an owner hands the workspace over, and may then leave it', async ({ page }) => {
  await owner.post('/invitations', { email: 'heir@example.org', role: 'admin' });
  const token = new URL((await mailbox.next()).link).hash.slice(1);
  await new Browser(earmark.url).post('/invitations/accept', { token, name: 'Heir', password: PASSWORD });

  await signIn(page.context(), owner);
  await page.goto(`${earmark.url}/settings/members`);
  await page.getByRole('button', { name: 'Actions for Heir' }).click();
  await page.getByRole('menuitem', { name: 'Make owner' }).click();
  await press(page, 'Transfer ownership');
  await expect(page.getByRole('listitem').filter({ hasText: '(you)' })).toContainText('Admin');

  await page.getByRole('link', { name: 'Workspace' }).click();
  await page.getByRole('button', { name: 'Leave' }).click();
  await press(page, 'Leave');
  await expect(page.getByText('You are not in a workspace')).toBeVisible();
});
