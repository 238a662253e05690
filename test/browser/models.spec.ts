import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CATALOGUE } from '#libs/models/store/catalogue';
import { sourceOf } from '#libs/models/store/model-source';
import { HubStandIn } from '../models/hub-stand-in';
import { Browser } from '../support/browser';
import { Earmark } from '../support/earmark';
import { store } from '../support/local-models';
import { bareTest as test, ask, expect, goTo, signIn } from './fixtures';

test('the app shows a model being fetched, answers without it meanwhile, and says why it failed', async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-models-'));
  const others = Object.values(CATALOGUE).filter((listed) => listed !== CATALOGUE.judge);
  for (const source of others.map(sourceOf).filter((each) => store.has(each))) {
    symlinkSync(store.pathOf(source), join(folder, source.key));
  }
  const hub = await HubStandIn.start({ 'config.json': Buffer.from('<html>Sign in</html>') });
  let send = () => {};
  hub.gate = new Promise((resolve) => (send = resolve));
  const earmark = await Earmark.start({
    env: { EARMARK_MODELS_DIR: folder, HF_ENDPOINT: hub.url, HF_HUB_OFFLINE: '0' },
  });
  try {
    await signIn(page.context(), await Browser.owner(earmark));
    await earmark.addText('Ferry', 'The ferry leaves the north quay at seven.');
    await page.goto(earmark.url);
    await expect(page.getByRole('progressbar', { name: 'Fetching flan-t5-base' })).toBeVisible();
    expect(await (await fetch(`${earmark.url}/health`)).json()).toMatchObject({ status: 'ok', modelsPending: 1 });

    await goTo(page, 'Ask');
    await ask(page, 'When does the ferry leave?');
    await expect(page.getByRole('log')).toContainText('north quay at seven');
    await expect(page.getByRole('log')).toContainText('The model that checks answers is not here yet');

    await goTo(page, 'Library');
    send();
    await expect(page.getByText('Some models are missing: Judging answers.')).toBeVisible();
    await expect(page.getByText('does not have the right SHA-256 hash')).toBeVisible();
  } finally {
    await earmark.stop();
    hub.stop();
    rmSync(folder, { recursive: true });
  }
});
