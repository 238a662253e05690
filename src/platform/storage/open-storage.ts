import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Settings } from '../config/settings.js';
import { StartupError } from '../startup-error.js';
import { DiskStorage } from './disk-storage.js';
import type { Bucket } from './s3-storage.js';
import type { Scratch } from './scratch.js';
import type { Storage, StorageUnavailable } from './storage.js';

export async function openStorage(settings: Settings, scratch: Scratch): Promise<Storage> {
  const bucket = bucketOf(settings);
  if (!bucket) {
    const root = join(settings.EARMARK_DATA_DIR, 'files');
    await mkdir(root, { recursive: true, mode: 0o700 });
    return new DiskStorage(root);
  }
  // The SDK is large, so only those who use it load it.
  const { S3Storage } = await import('./s3-storage.js');
  const storage = new S3Storage(bucket, scratch);
  await storage.check().catch(({ reason }: StorageUnavailable) => {
    throw new StartupError(`Could not open the bucket in EARMARK_S3_BUCKET: ${reason}.`);
  });
  return storage;
}

/** Half a configuration is refused: files would otherwise go to one machine's disk unnoticed. */
function bucketOf(settings: Settings): Bucket | undefined {
  const {
    EARMARK_S3_BUCKET: name,
    EARMARK_S3_ENDPOINT: endpoint,
    EARMARK_S3_ACCESS_KEY_ID: accessKeyId,
    EARMARK_S3_SECRET_ACCESS_KEY: secretAccessKey,
  } = settings;
  if (!name && !endpoint && !accessKeyId && !secretAccessKey) return undefined;
  if (!name || !endpoint || !accessKeyId || !secretAccessKey) {
    throw new StartupError(
      'S3 storage needs all of EARMARK_S3_BUCKET, EARMARK_S3_ENDPOINT, EARMARK_S3_ACCESS_KEY_ID and EARMARK_S3_SECRET_ACCESS_KEY.',
    );
  }
  const { EARMARK_S3_REGION: region, EARMARK_S3_PREFIX: prefix } = settings;
  return { name, endpoint, region, prefix, credentials: { accessKeyId, secretAccessKey } };
}
