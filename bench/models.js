import { LocalModels } from '#libs/models/local/local-models';
import { openStore } from '#src/models/open-store';
import { readSettings } from '#src/platform/config/settings';

export const store = openStore(readSettings(process.env));

export async function embedQueries(queries) {
  const models = new LocalModels({ store });
  try {
    return await (await models.embedder()).embed(queries, { purpose: 'query' });
  } finally {
    await models.close();
  }
}
