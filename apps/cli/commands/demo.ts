import type { Command } from 'commander';
import { askRoutes } from '#libs/contracts/ask';
import type { ApiClient } from '#libs/contracts/client';
import { insightRoutes } from '#libs/contracts/insights';
import { sampleRoutes } from '#libs/contracts/samples';
import { searchRoutes } from '#libs/contracts/search';
import { connect, serverUrl } from '../connect.js';
import { CommandFailure } from '../failure.js';
import { localSettings } from '../local-settings.js';
import { style } from '../print.js';
import { describeItem, watchItems } from '../watch-items.js';
import { printAnswer } from './ask.js';
import { printHits } from './search.js';
import { printSimilar } from './similar.js';

const QUESTIONS = ['How much honey does a colony need for the winter?', 'Give me every website they mentioned'];
const SEARCH = 'varroa mites';

export function registerDemo(program: Command): void {
  program
    .command('demo')
    .description('load the samples into your library, and show an answer, a search and a recommendation')
    .action(async () => {
      const server = (await isRunning()) ? undefined : await startOwnServer();
      try {
        await demonstrate(await connect({ url: server?.url }));
      } finally {
        await server?.stop();
      }
      if (server)
        console.log('\nThe links play once the server is running: start it with "npm start" or "earmark serve".');
    });
}

async function isRunning(): Promise<boolean> {
  const health = await fetch(`${await serverUrl({})}/health`).catch(() => undefined);
  return health?.ok ?? false;
}

async function startOwnServer(): Promise<{ url: string; stop(): Promise<void> }> {
  console.error('Starting Earmark…');
  const [{ startServer }, { Role }, { ModelSupply }] = await Promise.all([
    import('#src/start'),
    import('#src/platform/lifecycle/role'),
    import('#src/models/model-supply'),
  ]);
  const server = await startServer({ ...localSettings(), EARMARK_LOG_LEVEL: 'error' }, new Role('all'));
  await server.app.get(ModelSupply).fetch();
  return server;
}

function heading(text: string): void {
  console.log(`\n${style('green', text)}`);
}

async function demonstrate(api: ApiClient): Promise<void> {
  heading('Adding four short episodes and a PDF. The show is made up, and its voices are synthetic.');
  const { collectionId, items } = await api.call(sampleRoutes.load);
  const ended = await watchItems(api, items, (item) => console.log(describeItem(item)));
  const [first] = ended;
  if (!first || ended.some(({ status }) => status !== 'ready'))
    throw new CommandFailure('Some samples could not be processed.');

  for (const question of QUESTIONS) {
    heading(`$ earmark ask "${question}"`);
    printAnswer(api.origin, await api.call(askRoutes.ask, { body: { question, collectionId } }));
  }
  heading(`$ earmark search ${SEARCH} --limit 1`);
  printHits(api.origin, (await api.call(searchRoutes.search, { query: { q: SEARCH, collectionId, limit: 1 } })).hits);
  heading(`$ earmark similar "${first.title}"`);
  printSimilar(
    api.origin,
    (await api.call(insightRoutes.similar, { params: { id: first.id }, query: { collectionId } })).items,
  );
}
