import { z } from 'zod';
import { address, secret, wholeNumber } from './setting-types.js';

export const scaleSettings = {
  EARMARK_DATABASE_POOL: wholeNumber(2).default(10).describe('The most connections that a process opens for queries.'),
  REDIS_URL: address('redis', 'rediss').optional().describe('Moves the queues from PostgreSQL to Redis.'),

  EARMARK_S3_BUCKET: z.string().optional().describe('Moves stored files from the data folder to this S3 bucket.'),
  EARMARK_S3_ENDPOINT: address('http', 'https').optional().describe("The S3 service's address, without the bucket."),
  EARMARK_S3_REGION: z.string().default('us-east-1').describe("The bucket's region."),
  EARMARK_S3_PREFIX: z.string().optional().describe('A folder in the bucket, when the bucket holds other things too.'),
  EARMARK_S3_ACCESS_KEY_ID: secret().optional().describe('A key that may list, read, write and delete in the bucket.'),
  EARMARK_S3_SECRET_ACCESS_KEY: secret().optional().describe("That key's secret."),

  MEILI_URL: address('http', 'https').optional().describe('Moves keyword search to Meilisearch.'),
  MEILI_API_KEY: secret().optional().describe('A Meilisearch key that may create, fill and search the index.'),
  MEILI_INDEX: z
    .string()
    .regex(/^[\w-]+$/, 'must have only ASCII letters, digits, - and _')
    .default('earmark')
    .describe('The index that Earmark owns. Installations that share a Meilisearch need one each.'),

  EARMARK_METRICS_PORT: wholeNumber(0, 65_535)
    .optional()
    .describe('Serves `/metrics` and `/health` on a port of their own, with no key, on servers and workers alike.'),
  EARMARK_METRICS_HOST: z.string().default('127.0.0.1').describe('The address that the metrics port listens on.'),
};
