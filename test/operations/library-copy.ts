import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RELEASED_SPACE } from '#libs/models/store/catalogue';
import { Earmark, runCli } from '../support/earmark';
import { copyEmptyDatabase } from '../support/empty-database';
import { eventually } from '../support/eventually';

export const FIXTURES = fileURLToPath(new URL('fixtures/', import.meta.url));

/** Running changes these, so a copy's differ. */
const RESTLESS_TABLES =
  /^(api_keys|security_events|sessions|rate_counters|model_calls|feeds|migrations|meilisearch_.*)$/;

/** Restores the backup into a new installation, and starts that. With a worker, it waits for `vectorsMoved`. */
export async function startRestored(backup, { env = {}, args = [] } = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), 'earmark-test-'));
  if (!env.DATABASE_URL) copyEmptyDatabase(dataDir);
  const { code, stderr } = await runCli(['restore', backup], { ...env, EARMARK_DATA_DIR: dataDir });
  if (code !== 0) throw new Error(stderr);
  // The fixture's feed was on a port that is no longer ours.
  const earmark = await Earmark.start({
    env: { ...env, EARMARK_ALLOW_PRIVATE_URLS: 'false' },
    args,
    dataDir,
    scaled: false,
  });
  if (!args.includes('--no-worker')) await vectorsMoved(earmark);
  return earmark;
}

/** Waits until an earlier release's vectors have been replaced, after which the rows keep still. */
export function vectorsMoved(earmark) {
  return eventually(async () =>
    expect(await earmark.sql('SELECT id FROM index_entries WHERE space = $1', [RELEASED_SPACE])).toEqual([]),
  );
}

/** Every row of every table, as text. */
export async function rowsOf(earmark) {
  const tables = await earmark.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);
  const rows = {};
  for (const name of tables.map(({ tablename }) => tablename).filter((name) => !RESTLESS_TABLES.test(name))) {
    const found = await earmark.sql(`SELECT whole::text FROM set_config('TimeZone', 'UTC', true), ${name} AS whole`);
    rows[name] = found.map(({ whole }) => whole).toSorted((a, b) => (a < b ? -1 : 1));
  }
  return rows;
}

export async function mediaOf(earmark, { id }) {
  const response = await earmark.request('GET', `/items/${id}/media?original=true`);
  if (!response.ok) throw new Error(await response.text());
  return Buffer.from(await response.arrayBuffer());
}
