import type { Page } from '@playwright/test';
import { TOTP } from 'otpauth';
import { Api } from '../support/api';
import { Browser, PASSWORD } from '../support/browser';
import { ask, expect, expectToHavePlayedFrom, press, test } from './fixtures';
import { LINES } from './library-content';

async function shownOnce(page: Page): Promise<string> {
  await expect(page.getByRole('button', { name: 'Done' })).toBeVisible();
  const secret = await page.getByRole('dialog').locator('code').innerText();
  await press(page, 'Done');
  return secret;
}

test('an invited listener sees no control beyond the role, until it is raised', async ({ page, openAs, library }) => {
  await page.goto('/settings/members');
  await page.getByRole('button', { name: 'Invite' }).click();
  await page.getByLabel('Email').fill('lena@example.com');
  await page.getByRole('dialog').getByLabel('Role').selectOption('listener');
  await press(page, 'Invite');

  const listener = await openAs(undefined);
  await listener.goto(await shownOnce(page));
  await listener.getByLabel('Your name').fill('Lena');
  await listener.getByLabel('Password').fill(PASSWORD);
  await listener.getByRole('button', { name: 'Create account and join' }).click();
  await expect(listener.getByRole('navigation', { name: 'Main' }).getByRole('link')).toHaveText([
    'Library',
    'Ask',
    'Search',
    'Similar',
    'Activity',
  ]);
  await expect(listener.getByRole('list', { name: 'Items' })).toBeVisible();
  await expect(listener.getByRole('checkbox')).toHaveCount(0);

  await listener.goto(`/items/${library.episodeId}`);
  await listener.getByRole('button', { name: 'Item actions' }).click();
  await expect(listener.getByRole('menuitem')).toHaveText([
    /Copy link/,
    /Download/,
    /Download/,
    /Download/,
    /Download/,
  ]);
  await listener.goto('/add');
  await expect(listener.getByText('This page is not open to you')).toBeVisible();

  await page.reload();
  await Promise.all([page.waitForResponse('**/members/*'), page.getByLabel('Role of Lena').selectOption('member')]);
  await listener.reload();
  await expect(listener.getByText('Drop files or a folder here')).toBeVisible();
});

test('a key is shown once, works within its scopes, and stops when revoked', async ({ page, library }) => {
  await page.goto('/settings/keys');
  await page.getByRole('button', { name: 'New key' }).click();
  await page.getByLabel('Name').fill('Night script');
  await press(page, 'Create key');
  const client = new Api(library.earmark.url, await shownOnce(page));
  expect((await client.request('GET', '/items')).status).toBe(200);
  expect((await client.request('POST', '/collections', { name: 'No' })).status).toBe(403);

  const row = page.getByRole('listitem').filter({ hasText: 'Night script' });
  await row.getByRole('button', { name: 'Revoke' }).click();
  await press(page, 'Revoke');
  await expect(row).toContainText('Revoked');
  expect((await client.request('GET', '/items')).status).toBe(401);
  await page.getByRole('link', { name: 'Security log' }).click();
  await expect(page.getByRole('listitem').filter({ hasText: /revoked.*Night script/i })).toBeVisible();
});

test('two-step sign-in is turned on, and a recovery code then gets in', async ({ openAs, library }) => {
  const page = await openAs(await Browser.invited(library.owner, 'careful@example.com', 'member'));
  await page.goto('/settings/account');
  await page.getByRole('button', { name: 'Turn on' }).click();
  await page.getByRole('dialog').getByLabel('Password').fill(PASSWORD);
  await press(page, 'Continue');
  const secret = await page.getByRole('dialog').locator('code').innerText();
  await page.getByRole('textbox', { name: 'Code' }).fill(new TOTP({ secret }).generate());
  await press(page, 'Turn on');
  const [recoveryCode] = (await shownOnce(page)).split('\n');

  const elsewhere = await openAs(undefined);
  await elsewhere.goto('/sign-in');
  await elsewhere.getByLabel('Email').fill('careful@example.com');
  await elsewhere.getByLabel('Password').fill(PASSWORD);
  await elsewhere.keyboard.press('Enter');
  await elsewhere.getByLabel('Code').fill(recoveryCode);
  await elsewhere.keyboard.press('Enter');
  await expect(elsewhere.getByRole('list', { name: 'Items' })).toBeVisible();

  await page.reload();
  await page.getByRole('button', { name: 'Sign out everywhere else' }).click();
  await expect(page.getByRole('button', { name: 'Sign out everywhere else' })).toBeHidden();
  // The key opens Ask, unless the page has noticed by itself already and gone.
  await elsewhere.keyboard.press('a');
  await expect(elsewhere.getByRole('heading', { name: 'Sign in' })).toBeVisible();
});

test('a visitor listens to a public collection and asks it, and sees nothing else', async ({
  page,
  openAs,
  library,
}) => {
  await page.goto(`/collections/${library.collectionId}`);
  await page.getByRole('button', { name: 'Collection actions' }).click();
  await page.getByRole('menuitem', { name: 'Share with listeners' }).click();
  await page.getByLabel('Make this collection public').click();

  const visitor = await openAs(undefined);
  await visitor.goto(await page.getByRole('dialog').locator('code').innerText());
  await visitor.getByRole('main').getByRole('link', { name: 'Ask' }).click();
  await ask(visitor, 'How much does the lens of the lighthouse weigh?');
  await visitor.getByRole('link', { name: '5:05 in' }).click();
  await expectToHavePlayedFrom(visitor, LINES.lens.start);
  await visitor.goto('/');
  await expect(visitor.getByRole('navigation', { name: 'Collections' }).getByRole('link')).toHaveText([
    'Harbour Radio',
  ]);
  await visitor.goto(`/items/${library.pdfId}`);
  await expect(visitor.getByText('This is not here')).toBeVisible();

  const stranger = await openAs(undefined);
  await stranger.goto(`/items/${library.episodeId}?t=${LINES.lens.start}`);
  await expect(stranger.locator('[data-segment][aria-current]')).toHaveText(LINES.lens.text);
});

test('a second workspace is apart from the first, and its plan limits its questions', async ({ openAs, library }) => {
  const page = await openAs(await Browser.signedIn(library.earmark.url, 'owner@example.com'));
  await page.goto('/');
  await page.getByRole('button', { name: 'Account' }).click();
  await page.getByRole('menuitem', { name: 'New workspace' }).click();
  await page.getByLabel('Name').fill('Side project');
  await press(page, 'Create workspace');
  await expect(page.getByRole('button', { name: 'Load the samples' })).toBeVisible();

  await page.goto('/settings/instance');
  await page.getByRole('button', { name: 'New plan' }).click();
  await page.getByLabel('Name').fill('Silent');
  await page.getByLabel('Questions', { exact: true }).fill('0');
  await press(page, 'Save');
  await Promise.all([page.waitForResponse('**/plan'), page.getByLabel('Plan of Side project').selectOption('Silent')]);
  await page.getByRole('link', { name: 'Usage' }).click();
  await expect(page.getByText('On the plan “Silent”')).toBeVisible();
  await page.goto('/ask');
  await ask(page, 'Is anybody there?');
  await expect(page.getByRole('alert')).toContainText(/question/);

  const { workspaceId } = await library.owner.get('/session');
  await page.goto(`/items/${library.episodeId}?workspace=${workspaceId}`);
  await expect(page.getByRole('heading', { name: 'The lighthouse hour' })).toBeVisible();
});
