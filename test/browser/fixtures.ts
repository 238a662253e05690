import { type BrowserContext, type BrowserContextOptions, test as base, expect, type Page } from '@playwright/test';
import { Browser } from '../support/browser';
import { Earmark } from '../support/earmark';
import { form } from '../support/api';
import { episodeAudio, episodeTranscript, handbook, longNotes } from './library-content';

export { expect };

export interface Library {
  earmark: Earmark;
  owner: Browser;
  collectionId: string;
  episodeId: string;
  pdfId: string;
  notesId: string;
}

interface Fixtures {
  /** Opens a page in a browser of its own, signed in as `person` or as nobody. */
  openAs: (person: Browser | undefined, options?: BrowserContextOptions) => Promise<Page>;
  /** Whatever no page may ever do. A test fails if there is any. */
  faults: string[];
}

export async function signIn(context: BrowserContext, person: Browser): Promise<void> {
  await context.addCookies([...person.cookies].map(([name, value]) => ({ name, value, url: person.url })));
}

function watch(context: BrowserContext, faults: string[]): void {
  context.on('weberror', (event) => faults.push(`Uncaught: ${event.error().stack}`));
  context.on('console', (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
  context.on(
    'request',
    (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(`Requested ${request.url()}`),
  );
}

/** For tests that start a server of their own. */
export const bareTest = base.extend<Pick<Fixtures, 'faults'>>({
  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      watch(context, faults);
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

async function fill(earmark: Earmark): Promise<Library> {
  const owner = await Browser.owner(earmark);
  const collectionId = await earmark.collection('Harbour Radio');
  const episode = await earmark.post(
    '/items',
    form({
      title: 'The lighthouse hour',
      collectionId,
      file: ['hour.mp3', await episodeAudio()],
      transcript: ['hour.vtt', episodeTranscript()],
    }),
  );
  const pdf = await earmark.upload('handbook.pdf', await handbook(), { title: 'Studio handbook' });
  const notes = await earmark.addText('Marina notes', longNotes());
  await Promise.all([earmark.ready(episode), earmark.ready(pdf)]);
  return { earmark, owner, collectionId, episodeId: episode.id, pdfId: pdf.id, notesId: notes.id };
}

/** Its `page` is the owner's, on a real server with an episode, a PDF and a text. */
export const test = bareTest.extend<Pick<Fixtures, 'openAs'>, { library: Library }>({
  library: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const earmark = await Earmark.start();
      try {
        await use(await fill(earmark));
      } finally {
        await earmark.stop();
      }
    },
    { scope: 'worker', timeout: 300_000 },
  ],
  baseURL: ({ library }, use) => use(library.earmark.url),
  async page({ page, library }, use) {
    await signIn(page.context(), library.owner);
    await use(page);
  },
  async openAs({ browser, baseURL, faults }, use) {
    const contexts: BrowserContext[] = [];
    await use(async (person, options) => {
      const context = await browser.newContext({ baseURL, ...options });
      contexts.push(context);
      watch(context, faults);
      if (person) await signIn(context, person);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

export function audioOf(page: Page): Promise<{ time: number; paused: boolean; speed: number; playedFrom: number[] }> {
  return page.locator('audio').evaluate(({ currentTime, paused, playbackRate, played }: HTMLAudioElement) => ({
    time: currentTime,
    paused,
    speed: playbackRate,
    playedFrom: Array.from({ length: played.length }, (_, range) => played.start(range)),
  }));
}

/** The browser's own record of what it has played, so the check holds however late it runs. */
export async function expectToHavePlayedFrom(page: Page, seconds: number): Promise<void> {
  await expect.poll(async () => (await audioOf(page)).playedFrom).toContainEqual(expect.closeTo(seconds, 0));
}

export async function ask(page: Page, question: string): Promise<void> {
  await page.getByLabel('Your question').fill(question);
  await page.getByRole('button', { name: 'Ask', exact: true }).last().click();
}

/** An answer is on show a moment before it is stored. */
export async function answered(page: Page): Promise<void> {
  await expect(page.getByRole('log')).toHaveAttribute('aria-busy', 'false');
}

/** A button of the open dialog. */
export function press(page: Page, name: string): Promise<void> {
  return page.getByRole('dialog').getByRole('button', { name }).click();
}

export async function goTo(page: Page, destination: string): Promise<void> {
  const link = page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: destination });
  await link.click();
  // The page before stays on show while the next one's script loads.
  await expect(link).toHaveAttribute('aria-current', 'page');
}

export function textFile(name: string, text: string | Uint8Array): { name: string; mimeType: string; buffer: Buffer } {
  return { name, mimeType: 'application/octet-stream', buffer: Buffer.from(text) };
}

export async function chooseFiles(
  page: Page,
  files: string | ReturnType<typeof textFile>[],
  button = 'Choose files',
): Promise<void> {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: button }).click(),
  ]);
  await chooser.setFiles(files);
}

/** Drops a file or a folder from the disk on the page, which a script in the page cannot do. */
export async function dragIn(page: Page, path: string): Promise<void> {
  await expect(page.getByText('Drop files or a folder here')).toBeVisible();
  const browser = await page.context().newCDPSession(page);
  const drag = { x: 700, y: 300, data: { items: [], files: [path], dragOperationsMask: 1 } };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await browser.send('Input.dispatchDragEvent', { type, ...drag });
}
