import pg from 'pg';

const INTERVAL_MS = 5_000;
const CHECKPOINT_AFTER_BYTES = 64 * 1024 * 1024;

// The thresholds are autovacuum's, in rows and as a share of the table. The catalogues count too: BullMQ makes and drops
// a temporary table for each bulk of jobs.
const NEGLECTED_TABLES = `
  SELECT relid::regclass::text AS name, needs_vacuum AS "needsVacuum"
  FROM pg_stat_all_tables,
    LATERAL (SELECT n_dead_tup > 500 + 0.2 * n_live_tup OR n_ins_since_vacuum > 1000 + 0.2 * n_live_tup) AS v (needs_vacuum)
  WHERE schemaname !~ '^pg_(toast|temp)'
    AND (needs_vacuum OR n_mod_since_analyze > 200 + 0.2 * n_live_tup AND schemaname <> 'pg_catalog')`;

const LOG_SINCE_CHECKPOINT = `SELECT (pg_current_wal_lsn() - redo_lsn)::float8 AS bytes FROM pg_control_checkpoint()`;

/**
 * PGlite has no background processes. Without this, dead rows and the write-ahead log would grow for ever, and the
 * planner would have no statistics.
 */
export async function performUpkeep(client: pg.ClientBase): Promise<void> {
  const tables = await client.query<{ name: string; needsVacuum: boolean }>(NEGLECTED_TABLES);
  for (const { name, needsVacuum } of tables.rows) {
    await client.query(needsVacuum ? `VACUUM (ANALYZE) ${name}` : `ANALYZE ${name}`);
  }
  const log = await client.query<{ bytes: number }>(LOG_SINCE_CHECKPOINT);
  if (log.rows.some(({ bytes }) => bytes > CHECKPOINT_AFTER_BYTES)) await client.query('CHECKPOINT');
}

/** Upkeep goes through the gateway like any other client, so it never lands inside someone's transaction. */
export function scheduleUpkeep(connection: pg.ClientConfig, onError: (error: unknown) => void): () => void {
  let stopped = false;
  const run = async (): Promise<void> => {
    const client = new pg.Client(connection).on('error', () => {});
    try {
      await client.connect();
      await performUpkeep(client);
    } catch (error) {
      if (!stopped) onError(error);
    } finally {
      await client.end();
      if (!stopped) timer.refresh();
    }
  };
  const timer = setTimeout(() => void run(), INTERVAL_MS);
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
