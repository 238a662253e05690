import { type ConnectionOptions, createRedisBackend, setDefaultBackendFactory } from 'bullmq';
import { Redis } from 'ioredis';
import type { Database } from '../database/database.js';
import { log } from '../logging/log.js';
import { StartupError } from '../startup-error.js';

const COMMAND_TIMEOUT_MS = 3_000;

const retryStrategy = (attempt: number): number => Math.min(attempt * 200, 2_000);

/** A connection whose commands fail at once while Redis is away. */
export async function connectRedis(url: string): Promise<Redis> {
  const redis = new Redis(url, {
    lazyConnect: true,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: COMMAND_TIMEOUT_MS,
    retryStrategy,
  });
  let cause: NodeJS.ErrnoException | undefined;
  redis.setMaxListeners(0).on('error', (error: Error) => {
    cause = error;
    log.debug({ err: error }, 'The connection to Redis was lost');
  });
  try {
    await redis.connect();
    return redis;
  } catch (error) {
    redis.disconnect();
    const { message, code } = cause ?? (error as NodeJS.ErrnoException);
    throw new StartupError(`Could not connect to the Redis in REDIS_URL: ${message || code}.`);
  }
}

/** Workers wait for Redis to come back. Requests do not: their work is in the database, and a sweep queues it later. */
export async function useRedisBackend(url: string, database: Database): Promise<ConnectionOptions> {
  const forRequests = await connectRedis(url);
  const forWorkers = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null, retryStrategy });
  forWorkers.setMaxListeners(0).on('error', () => {});
  database.onClose(async () => {
    forRequests.disconnect();
    forWorkers.disconnect();
  });
  setDefaultBackendFactory((name, options, use) =>
    createRedisBackend(name, use?.withBlockingConnection ? { ...options, connection: forWorkers } : options, use),
  );
  return forRequests;
}
