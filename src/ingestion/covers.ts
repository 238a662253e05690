import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { coverFromImage, extractCover } from '#libs/audio/cover';
import { ItemFailure } from '#libs/contracts/item-failure';
import { Downloader } from '#libs/download/downloader';
import { MEGABYTE } from '#libs/units/bytes';
import { fileKey, type FileOwner } from '#src/library/files/library-files';
import { Scratch } from '#src/platform/storage/scratch';
import { Storage } from '#src/platform/storage/storage';

const IMAGE_LIMITS = { maxBytes: 32 * MEGABYTE, maxSeconds: 30 };

/** Stores pictures as small JPEGs of our own making. Each method says whether it did: a bad picture fails nothing. */
@Injectable()
export class Covers {
  constructor(
    private readonly storage: Storage,
    private readonly scratch: Scratch,
    private readonly downloader: Downloader,
  ) {}

  storeFromTags(owner: FileOwner, recording: string, signal: AbortSignal): Promise<boolean> {
    return this.store(owner, () => extractCover(recording, signal));
  }

  storeFromUrl(owner: FileOwner, url: string, signal?: AbortSignal): Promise<boolean> {
    return this.store(owner, async (folder) => {
      const image = join(folder, 'image');
      await this.downloader.toFile(url, image, { ...IMAGE_LIMITS, signal });
      return coverFromImage(image, signal);
    });
  }

  private store(owner: FileOwner, makeJpeg: (folder: string) => Promise<Buffer>): Promise<boolean> {
    return this.scratch.use(async (folder) => {
      const path = join(folder, 'cover');
      try {
        await writeFile(path, await makeJpeg(folder));
      } catch (error) {
        if (error instanceof ItemFailure) return false;
        throw error;
      }
      await this.storage.put(fileKey(owner, 'cover'), path);
      return true;
    });
  }
}
