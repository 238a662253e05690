import type { Settings } from '#src/platform/config/settings';
import { MeiliIndex } from '#src/query/meilisearch/meili-index';
import { hasDatabase, withInstallation } from '../installation.js';
import { examine, failed, type Finding, ok } from './finding.js';
import { checkLibrary } from './library-checks.js';
import { checkDataFolder, checkFfmpeg, checkMachine } from './machine-checks.js';
import { checkModels } from './model-checks.js';
import { checkMeilisearch, checkRedis } from './service-checks.js';

/** Changes nothing unless it is asked to remove orphaned files. */
export async function* diagnose(settings: Settings, { removeOrphans = false }): AsyncIterable<Finding> {
  yield examine('machine', checkMachine);
  yield examine('ffmpeg', checkFfmpeg);
  yield examine('data folder', () => checkDataFolder(settings.EARMARK_DATA_DIR));
  yield* checkModels(settings);

  const { REDIS_URL } = settings;
  if (REDIS_URL) yield examine('redis', () => checkRedis(REDIS_URL));
  const index = MeiliIndex.of(settings);
  if (index) yield examine('meilisearch', () => checkMeilisearch(index));

  yield* await checkInstallation(settings, removeOrphans);
}

async function checkInstallation(settings: Settings, removeOrphans: boolean): Promise<Finding[]> {
  if (!hasDatabase(settings)) return [{ check: 'database', ...ok('The first start will make it.') }];
  try {
    return await withInstallation(settings, (installation) => checkLibrary(installation, removeOrphans));
  } catch (error) {
    return [{ check: 'library', ...failed((error as Error).message) }];
  }
}
