import { createReadStream, createWriteStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { paginateListObjectsV2, S3 } from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { isDiskFull } from '../http/to-problem.js';
import type { Scratch } from './scratch.js';
import { type ByteRange, type ListedFile, Storage, StorageUnavailable } from './storage.js';

export interface Bucket {
  endpoint: string;
  region: string;
  name: string;
  prefix?: string;
  credentials: { accessKeyId: string; secretAccessKey: string };
}

const MIN_PART_BYTES = 16 * 1024 * 1024;
/** S3's limit for one upload. */
const MAX_PARTS = 10_000;
/** Each listener holds a connection for as long as their player reads, so the SDK's 50 would make the 51st wait. */
const CONNECTIONS = { maxSockets: Infinity };

// On Node 20 the SDK warns that its later versions need Node 22. Its version is pinned, so operators need not act.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';

export class S3Storage extends Storage {
  private readonly client: S3;
  private readonly prefix: string;

  constructor(
    private readonly bucket: Bucket,
    private readonly scratch: Scratch,
  ) {
    super();
    this.prefix = bucket.prefix ? `${bucket.prefix.replace(/^\/+|\/+$/g, '')}/` : '';
    this.client = new S3({
      endpoint: bucket.endpoint,
      region: bucket.region,
      credentials: bucket.credentials,
      forcePathStyle: true,
      defaultsMode: 'standard',
      // Many compatible servers do not know the SDK's newer checksums. The signature still covers each part's SHA-256.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      requestHandler: {
        connectionTimeout: 5_000,
        socketTimeout: 120_000,
        httpAgent: CONNECTIONS,
        httpsAgent: CONNECTIONS,
      },
    });
  }

  async put(key: string, path: string): Promise<void> {
    const partSize = Math.max(MIN_PART_BYTES, Math.ceil((await stat(path)).size / MAX_PARTS));
    const content = createReadStream(path, { highWaterMark: 1024 * 1024 });
    const upload = new Upload({ client: this.client, params: { ...this.object(key), Body: content }, partSize });
    await upload
      .done()
      .catch(explain)
      .finally(() => content.destroy());
    await rm(path);
  }

  size(key: string): Promise<number | undefined> {
    return this.client.headObject(this.object(key)).then(
      ({ ContentLength }) => ContentLength,
      (error: Error) => (error.name === 'NotFound' ? undefined : explain(error)),
    );
  }

  async read(key: string, range?: ByteRange): Promise<Readable> {
    const Range = range && `bytes=${range.start}-${range.end}`;
    const { Body } = await this.client.getObject({ ...this.object(key), Range }).catch(explain);
    return Body as Readable;
  }

  withPath<Result>(key: string, work: (path: string) => Promise<Result>): Promise<Result> {
    return this.scratch.use(async (folder) => {
      const path = join(folder, 'file');
      await pipeline(await this.read(key), createWriteStream(path)).catch(explain);
      return work(path);
    });
  }

  async remove(key: string): Promise<void> {
    await this.client.deleteObject(this.object(key)).catch(explain);
  }

  async *list(): AsyncIterable<ListedFile> {
    const pages = paginateListObjectsV2({ client: this.client }, { Bucket: this.bucket.name, Prefix: this.prefix });
    try {
      for await (const { Contents = [] } of pages) {
        for (const { Key = '', Size = 0, LastModified = new Date() } of Contents) {
          if (!Key.endsWith('/')) yield { key: Key.slice(this.prefix.length), size: Size, storedAt: LastModified };
        }
      }
    } catch (error) {
      explain(error as Error);
    }
  }

  async check(): Promise<void> {
    await this.client.listObjectsV2({ Bucket: this.bucket.name, Prefix: this.prefix, MaxKeys: 1 }).catch(explain);
  }

  onApplicationShutdown(): void {
    this.client.destroy();
  }

  private object(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket.name, Key: this.prefix + key };
  }
}

/** Anything but a missing file is the service's or the operator's to mend, and no reason to fail an item. */
function explain(error: Error): never {
  if (error.name === 'NoSuchKey') throw Object.assign(error, { code: 'ENOENT' });
  throw isDiskFull(error) ? error : new StorageUnavailable(error);
}
