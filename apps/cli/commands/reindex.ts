import type { Command } from 'commander';
import type { Running } from '#src/start';
import { CommandFailure, EXIT } from '../failure.js';
import { localSettings } from '../local-settings.js';
import { pickOne } from '../pick-one.js';
import { printable } from '../print.js';
import { ProgressBar } from '../progress.js';

interface Options {
  collection?: string;
  meilisearch?: boolean;
}

export function registerReindex(program: Command): void {
  program
    .command('reindex')
    .description('rebuild passages, vectors, summaries and mentions from the stored text')
    .option('--collection <name or id>', "only this collection's items")
    .option('--meilisearch', "only Meilisearch's copy of the passages")
    .action(reindex);
}

async function reindex({ collection, meilisearch }: Options): Promise<void> {
  const settings = localSettings();
  if (meilisearch && !settings.MEILI_URL) throw new CommandFailure('MEILI_URL is not set.', EXIT.usage);

  const { Role } = await import('#src/platform/lifecycle/role');
  const { startHeadless } = await import('#src/start');
  // The command is a worker too, so that it also gets done when Earmark is not running.
  const earmark = await startHeadless(
    { ...settings, EARMARK_LOG_LEVEL: 'warn', EARMARK_METRICS_PORT: undefined },
    new Role(meilisearch ? ['meilisearch'] : ['text', 'meilisearch']),
  );
  try {
    if (!meilisearch) await rebuildItems(earmark, collection);
    if (settings.MEILI_URL && (meilisearch || !collection)) await rebuildCopy(earmark);
  } finally {
    await earmark.stop();
  }
}

async function rebuildItems({ app }: Running, collection: string | undefined): Promise<void> {
  const { listCollections, reindexItems } = await import('#src/operations/reindex');
  const only =
    collection === undefined
      ? undefined
      : pickOne('collection', collection, await listCollections(app), ({ name }) => [name]);
  const bar = new ProgressBar();
  const { total, failures } = await reindexItems(app, only?.id, (done, all) =>
    bar.show(done / all, `${done} of ${all} items`),
  ).finally(() => bar.hide());
  for (const { title, error } of failures) console.error(printable(`"${title}" failed: ${error?.message}`));
  console.error(`Reindexed ${total - failures.length} of ${total} items.`);
  if (failures.length > 0) process.exitCode = EXIT.failed;
}

async function rebuildCopy({ app }: Running): Promise<void> {
  const { rebuildMeilisearch } = await import('#src/operations/reindex');
  await rebuildMeilisearch(app).catch((error: Error) => {
    throw new CommandFailure(`Meilisearch was not rebuilt: ${error.message}`);
  });
  console.error('Rebuilt the Meilisearch index.');
}
