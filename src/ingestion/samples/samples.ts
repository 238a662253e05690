import { copyFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { Collections } from '#src/library/collections/collections';
import type { ItemEntity } from '#src/library/items/item.entity';
import type { Scope } from '#src/platform/database/scope';
import { PACKAGE_ROOT } from '#src/platform/package';
import { Scratch } from '#src/platform/storage/scratch';
import { Intake } from '../intake/intake.js';

const FOLDER = join(PACKAGE_ROOT, 'samples');
const COLLECTION = {
  name: 'Small Trades (samples)',
  description: 'A made-up show with synthetic voices, and a leaflet to go with it.',
  // What an owner would list: the words that the small model mishears in these voices.
  vocabulary: ['Small Trades', 'example.com', 'tube', 'oil'],
};

/** The files in `samples/` go through the same pipeline as any upload. */
@Injectable()
export class Samples {
  constructor(
    private readonly collections: Collections,
    private readonly scratch: Scratch,
    private readonly intake: Intake,
  ) {}

  async load(scope: Scope): Promise<{ collectionId: string; items: ItemEntity[] }> {
    const { name: collectionName, ...details } = COLLECTION;
    const { id: collectionId } = await this.collections.named(scope, collectionName);
    await this.collections.update(scope, collectionId, details);
    const items: ItemEntity[] = [];
    for (const name of (await readdir(FOLDER)).sort()) {
      await this.scratch.use(async (folder) => {
        const path = join(folder, 'sample');
        await copyFile(join(FOLDER, name), path);
        items.push((await this.intake.addFile(scope, { path, name }, undefined, { collectionId })).item);
      });
    }
    return { collectionId, items };
  }
}
