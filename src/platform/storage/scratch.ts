import { mkdir, mkdtemp, readdir, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Settings } from '../config/settings.js';
import { log } from '../logging/log.js';

const TIDY_INTERVAL_MS = 60_000;
const ABANDONED_AFTER_MS = 10 * TIDY_INTERVAL_MS;

/**
 * Temporary folders inside the data folder, from which storing a file is a rename. Several processes may share it:
 * each keeps touching the folders that it uses, and removes those that nobody touches, which a crash has left.
 */
@Injectable()
export class Scratch implements OnModuleInit, OnApplicationShutdown {
  private readonly root: string;
  private readonly inUse = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(@Inject(Settings) settings: Settings) {
    this.root = join(settings.EARMARK_DATA_DIR, 'scratch');
  }

  async use<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    const folder = await mkdtemp(join(this.root, 'work-'));
    this.inUse.add(folder);
    try {
      return await work(folder);
    } finally {
      this.inUse.delete(folder);
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  async onModuleInit(): Promise<void> {
    await mkdir(this.root, { recursive: true, mode: 0o700 });
    await this.tidy();
    this.timer = setInterval(() => {
      this.tidy().catch((error: unknown) => log.warn({ err: error }, 'The scratch folder could not be tidied'));
    }, TIDY_INTERVAL_MS).unref();
  }

  onApplicationShutdown(): void {
    clearInterval(this.timer);
  }

  private async tidy(): Promise<void> {
    const now = new Date();
    await Promise.allSettled([...this.inUse].map((folder) => utimes(folder, now, now)));
    const folders = (await readdir(this.root)).map((name) => join(this.root, name));
    await Promise.allSettled(
      folders.map(async (folder) => {
        const { mtimeMs } = await stat(folder);
        if (now.getTime() - mtimeMs > ABANDONED_AFTER_MS) await rm(folder, { recursive: true, force: true });
      }),
    );
  }
}
