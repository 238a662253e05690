import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import { PACKAGE_ROOT } from '../package.js';
import { address, flag, oneOf, wholeNumber } from './setting-types.js';

function defaultDataFolder(): string {
  const isCheckout = existsSync(join(PACKAGE_ROOT, 'tsconfig.json'));
  return isCheckout ? join(PACKAGE_ROOT, 'data') : envPaths('earmark', { suffix: '' }).data;
}

export const serverSettings = {
  PORT: wholeNumber(0, 65_535).default(3000).describe('The port to listen on; `0` takes any free one.'),
  HOST: z.string().default('127.0.0.1').describe('The address to listen on; `0.0.0.0` opens it to the network.'),
  EARMARK_DATA_DIR: z
    .string()
    .optional()
    .transform((folder) => resolve(folder ?? defaultDataFolder()))
    .describe("Holds the embedded database and stored files: `./data` in a checkout, else the user's data folder."),
  DATABASE_URL: address('postgres', 'postgresql')
    .optional()
    .describe('A PostgreSQL server with pgvector 0.8 or later, in place of the embedded database.'),
  EARMARK_MAX_UPLOAD_MB: wholeNumber(1).default(4096).describe('The largest upload or download.'),
  EARMARK_ALLOW_PRIVATE_URLS: flag()
    .default(false)
    .describe('Lets feeds and imports reach private and loopback addresses.'),
  EARMARK_FEED_POLL_MINUTES: wholeNumber(1).default(60).describe('How often each feed is checked for new episodes.'),
  EARMARK_OCR_DIR: z
    .string()
    .optional()
    .describe('A folder of further Tesseract language files, for scans that are not in English.'),
  EARMARK_LOG_LEVEL: oneOf('debug', 'info', 'warn', 'error', 'silent')
    .default('info')
    .describe('The least that is logged.'),
};
