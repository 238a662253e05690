import { Browser } from '../support/browser';
import { Earmark } from '../support/earmark';
import { OpenAiStandIn } from '../support/openai-stand-in';
import { ask, bareTest as test, expect, signIn } from './fixtures';

const QUESTION = 'When does the ferry to the island leave?';

let standIn: OpenAiStandIn;
let earmark: Earmark;
let owner: Browser;

test.beforeAll(async () => {
  standIn = await OpenAiStandIn.start();
  earmark = await Earmark.start({ env: { OPENAI_BASE_URL: standIn.url, OPENAI_API_KEY: standIn.apiKey } });
  owner = await Browser.owner(earmark);
  await earmark.addText('Ferry times', 'The ferry to the island leaves at noon.');
});

test.afterAll(async () => {
  await earmark.stop();
  await standIn.close();
});

test.beforeEach(async ({ page }) => {
  await signIn(page.context(), owner);
  await page.goto(`${earmark.url}/ask`);
});

test('a written answer says that it is one, and markup in it stays text', async ({ page }) => {
  standIn.chat = () => 'The ferry to the island leaves at <b>noon</b> [1].';
  await ask(page, QUESTION);
  await expect(page.getByText('Written by a model')).toBeVisible();
  await expect(page.getByRole('log')).toContainText('<b>noon</b>');
  await page.getByRole('button', { name: 'Quotes from Ferry times' }).click();
  await expect(page.getByRole('list', { name: 'Sources' })).toContainText('leaves at noon.');
});

test('an answer shows as it is written, and stopping it ends the call to the model', async ({ page }) => {
  standIn.chat = () => ({
    text: 'The ferry leaves at noon [1]. It goes to the island [1]. And then',
    interruption: 'hang',
  });
  await ask(page, 'At what time does the island ferry go?');
  await expect(page.getByRole('log')).toContainText('The ferry leaves at noon');
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(page.getByText('You stopped this answer.')).toBeVisible();
  expect(await standIn.requests.at(-1)?.closed).toBe(true);

  standIn.chat = () => 'The ferry goes to the island at noon [1].';
  await page.getByRole('button', { name: 'Ask again' }).click();
  await expect(page.getByText('Written by a model')).toBeVisible();
  await expect(page.getByRole('article')).toHaveCount(1);
});
