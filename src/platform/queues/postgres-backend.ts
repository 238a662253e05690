import { type ConnectionOptions, createPostgresBackend, setDefaultBackendFactory } from 'bullmq';
import pg from 'pg';
import type { Database } from '../database/database.js';
import { log } from '../logging/log.js';

/** Each running worker keeps one of these for its notifications. */
const MAX_CONNECTIONS = 16;

export function usePostgresBackend(database: Database): ConnectionOptions {
  const pool = new pg.Pool({
    ...database.connection,
    options: '-c search_path=bullmq',
    max: MAX_CONNECTIONS,
    allowExitOnIdle: true,
  });
  pool.setMaxListeners(0).on('error', (error) => log.debug({ err: error }, 'An idle queue connection was lost'));
  database.onClose(() => pool.end());
  setDefaultBackendFactory(createPostgresBackend);
  // @nestjs/bullmq types the connection for Redis alone.
  return pool as unknown as ConnectionOptions;
}
