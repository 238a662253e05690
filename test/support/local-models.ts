import { LocalModels } from '#libs/models/local/local-models';
import { ModelStore } from '#libs/models/store/model-store';
import { readSettings } from '#src/platform/config/settings';

/** The models that were fetched before the tests began. */
export const store = new ModelStore({
  folder: readSettings({ EARMARK_MODELS_DIR: process.env.EARMARK_MODELS_DIR }).EARMARK_MODELS_DIR,
  offline: true,
});

export const openLocalModels = (options = {}) => new LocalModels({ store, threads: 1, ...options });

/** The real reranker, judge and finder of names. Call `close` afterwards. */
export async function openReaders(options = {}) {
  const models = openLocalModels(options);
  const readers = (await models.readers(['reranker', 'judge', 'names']))('question');
  return { readers, close: () => models.close() };
}
