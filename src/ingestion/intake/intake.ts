import { createHash, randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { ItemFailure } from '#libs/contracts/item-failure';
import { Collections } from '#src/library/collections/collections';
import { fileKey, LibraryFiles } from '#src/library/files/library-files';
import { type ItemChanges, ItemEntity, type ItemLinks } from '#src/library/items/item.entity';
import { returnedItem } from '#src/library/items/returned-item';
import { Database, isUniqueViolation } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { currentTraceId } from '#src/platform/logging/trace';
import type { LocalFile } from '#src/platform/storage/local-file';
import { Scratch } from '#src/platform/storage/scratch';
import { Storage } from '#src/platform/storage/storage';
import { Quotas } from '#src/usage/quotas';
import { ItemQueue } from '../pipeline/item-queue.js';
import { fileFacts } from './file-facts.js';
import { Revisions } from './revisions.js';
import { fileNameOf, titleFrom, titleOfFile, titleOfText } from './title.js';

export interface ItemDetails {
  title?: string;
  description?: string;
  collectionId?: string;
  language?: string;
  publishedAt?: Date;
  speakerCount?: number;
  /** It is one of many, and nobody is waiting for this one. */
  bulk?: boolean;
}

export interface Added {
  item: ItemEntity;
  /** False when the collection already held it. */
  created: boolean;
}

interface Source {
  fields: ItemChanges;
  /** What makes two sources the same, along with their titles. */
  fingerprint: string;
  fallbackTitle: string;
  storeFiles?: (item: ItemEntity) => Promise<void>;
}

/** The one way into the library. When a method resolves, the item and its files would survive a crash. */
@Injectable()
export class Intake {
  constructor(
    private readonly database: Database,
    private readonly storage: Storage,
    private readonly scratch: Scratch,
    private readonly collections: Collections,
    private readonly files: LibraryFiles,
    private readonly queue: ItemQueue,
    private readonly revisions: Revisions,
    private readonly quotas: Quotas,
  ) {}

  /** Takes over the files, which must be in a scratch folder. */
  async addFile(
    scope: Scope,
    file: LocalFile,
    transcript: LocalFile | undefined,
    details: ItemDetails,
  ): Promise<Added> {
    return this.add(scope, await this.fileSource(file, transcript), details);
  }

  addText(scope: Scope, text: string, details: ItemDetails): Promise<Added> {
    return this.scratch.use(async (folder) => {
      const fallbackTitle = titleOfText(text);
      const file = {
        path: join(folder, 'text'),
        name: `${(details.title ?? fallbackTitle).slice(0, 100).toWellFormed()}.txt`,
      };
      await writeFile(file.path, text);
      return this.add(scope, { ...(await this.fileSource(file)), fallbackTitle }, details);
    });
  }

  /** `links` marks an episode of a feed. */
  addUrl(scope: Scope, url: string, details: ItemDetails, links?: ItemLinks): Promise<Added> {
    const fields: ItemChanges = {
      stage: 'download',
      sourceUrl: url,
      links: links ?? {},
      kind: links ? 'episode' : 'document',
    };
    return this.add(scope, { fields, fingerprint: url, fallbackTitle: titleOfFile(fileNameOf(url)) }, details);
  }

  private async fileSource(file: LocalFile, transcript?: LocalFile): Promise<Source> {
    const facts = await fileFacts(file, transcript);
    if (transcript && facts.mediaType && !facts.hasAudio) {
      throw Problem.invalid(`A transcript goes with a recording, and "${file.name}" is not one.`);
    }
    return {
      fields: { ...facts, stage: 'extract', transcriptName: transcript?.name ?? null },
      fingerprint: facts.contentHash ?? '',
      fallbackTitle: titleOfFile(file.name),
      storeFiles: async (item) => {
        await this.storage.put(fileKey(item, 'original'), file.path);
        if (transcript) await this.storage.put(fileKey(item, 'transcript'), transcript.path);
      },
    };
  }

  private async add(scope: Scope, source: Source, details: ItemDetails): Promise<Added> {
    const item = await this.draft(scope, source, details);
    const existing = await this.findSame(scope, item);
    if (existing) return existing;

    await source.storeFiles?.(item);
    try {
      await this.quotas.chargeStorage(scope.workspaceId, item.sizeBytes ?? 0, () => this.insert(item));
    } catch (error) {
      // Only a refusal shows that there is no row. After a lost connection there may be one, which needs its files.
      if (isRefusal(error)) await this.files.removeAllOf(item);
      const winner = isUniqueViolation(error) && (await this.findSame(scope, item));
      if (winner) return winner;
      throw error;
    }
    await this.queue.submit(item);
    return { item, created: true };
  }

  /** Also fills the draft in with the table's defaults. */
  private async insert(draft: ItemEntity): Promise<void> {
    const items = this.database.repository(ItemEntity);
    const inserted = await items
      .createQueryBuilder()
      .insert()
      .values(draft)
      .returning('*')
      .updateEntity(false)
      .execute();
    Object.assign(draft, returnedItem(items, inserted));
  }

  private async draft(scope: Scope, source: Source, details: ItemDetails): Promise<ItemEntity> {
    const collection = await (details.collectionId
      ? this.collections.require(scope, details.collectionId)
      : this.collections.named(scope));
    const statedTitle = titleFrom(details.title);
    const title = statedTitle ?? source.fallbackTitle;
    return this.database.repository(ItemEntity).create({
      ...source.fields,
      id: randomUUID(),
      workspaceId: scope.workspaceId,
      collectionId: collection.id,
      identity: createHash('sha256').update(`${source.fingerprint}\n${title}`).digest('hex'),
      title,
      titleStated: statedTitle !== undefined,
      description: details.description ?? null,
      language: details.language ?? null,
      languageStated: details.language !== undefined,
      publishedAt: details.publishedAt ?? null,
      speakerCount: details.speakerCount ?? null,
      status: 'queued',
      priority: await this.queue.priorityFor(scope.workspaceId, details.bulk ?? false),
      traceId: currentTraceId() ?? null,
    });
  }

  /** An item is known both by the title that it was added with and by the one that it has now. */
  private async findSame(
    scope: Scope,
    { collectionId, identity, contentHash, title }: ItemEntity,
  ): Promise<Added | undefined> {
    const where = [{ collectionId, identity }, ...(contentHash ? [{ collectionId, contentHash, title }] : [])];
    const item = await this.database.repository(ItemEntity).findOneBy(where);
    if (!item) return undefined;
    return { item: item.status === 'cancelled' ? await this.revisions.retry(scope, item.id) : item, created: false };
  }
}

function isRefusal(error: unknown): boolean {
  return error instanceof ItemFailure || (error as { severity?: unknown }).severity === 'ERROR';
}
