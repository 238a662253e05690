import { setTimeout as sleep } from 'node:timers/promises';
import { type ConnectionOptions, createPostgresBackend, setDefaultBackendFactory } from 'bullmq';
import pg from 'pg';
import type { Database } from '../database/database.js';
import { log } from '../logging/log.js';

/** Each running worker keeps one of these for its notifications. */
const MAX_CONNECTIONS = 16;
const RETURN_LIMIT_MS = 1_000;

export function usePostgresBackend(database: Database): ConnectionOptions {
  const pool = new pg.Pool({
    ...database.connection,
    options: '-c search_path=bullmq',
    max: MAX_CONNECTIONS,
    allowExitOnIdle: true,
  });
  pool.setMaxListeners(0).on('error', (error) => log.debug({ err: error }, 'An idle queue connection was lost'));
  const borrowed = new Set<pg.PoolClient>();
  pool.on('acquire', (client) => borrowed.add(client)).on('release', (_, client) => borrowed.delete(client));
  database.onClose(async () => {
    await Promise.race([pool.end(), sleep(RETURN_LIMIT_MS, undefined, { ref: false })]);
    // A worker that is closed as it starts still takes its connection for notifications, and never gives it back.
    await Promise.all([...borrowed].map((client) => client.end()));
  });
  setDefaultBackendFactory(createPostgresBackend);
  // @nestjs/bullmq types the connection for Redis alone.
  return pool as unknown as ConnectionOptions;
}
