import { join } from 'node:path';
import sql from 'sql-template-tag';
import type { RowError } from '#libs/contracts/batches';
import { ItemFailure } from '#libs/contracts/item-failure';
import { Collections } from '#src/library/collections/collections';
import { Database } from '#src/platform/database/database';
import { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { log } from '#src/platform/logging/log';
import { JobProcessor, passingTrouble, QueueProcessor } from '#src/platform/queues/job-processor';
import { Scratch } from '#src/platform/storage/scratch';
import { type Added, Intake, type ItemDetails } from '../intake/intake.js';
import { Revisions } from '../intake/revisions.js';
import { BATCH_QUEUE, type BatchJob } from './batch-queue.js';
import { BatchRowEntity, type RowState } from './batch-row.entity.js';
import { BatchUploads } from './batch-uploads.js';
import { BatchEntity } from './batch.entity.js';

function internalError(traceId: string | null): RowError {
  const message = `This row could not be added. Retry it, or look in the server's log for trace ${traceId}.`;
  return { code: 'internal_error', message };
}

function outcomeOf(error: unknown, batch: BatchEntity): { state: RowState; error: RowError } {
  if (error instanceof ItemFailure || error instanceof Problem) {
    const mayPass = error.code === 'quota_exceeded' || (error instanceof Problem && error.status > 404);
    return { state: mayPass ? 'held' : 'refused', error: { code: error.code, message: error.message } };
  }
  log.error({ err: error, batchId: batch.id }, 'A row of a batch could not be added');
  return { state: 'held', error: internalError(batch.traceId) };
}

/** Turns a batch's waiting rows into items, in order. Adding an item twice gives the same one, so it can run twice. */
@QueueProcessor(BATCH_QUEUE, 4)
export class BatchProcessor extends JobProcessor<BatchJob> {
  constructor(
    private readonly database: Database,
    private readonly scratch: Scratch,
    private readonly uploads: BatchUploads,
    private readonly collections: Collections,
    private readonly intake: Intake,
    private readonly revisions: Revisions,
  ) {
    super();
  }

  async giveUp({ batchId, traceId }: BatchJob): Promise<void> {
    const rows = this.database.repository(BatchRowEntity);
    await rows.update({ batchId, state: 'waiting' }, { state: 'held', error: internalError(traceId) });
  }

  protected async handle({ batchId }: BatchJob, signal: AbortSignal): Promise<void> {
    const batch = await this.database.repository(BatchEntity).findOneBy({ id: batchId });
    if (!batch) return;
    // One row at a time, so that cancelling takes effect at once.
    const nextRow = (): Promise<BatchRowEntity | null> =>
      this.database
        .repository(BatchRowEntity)
        .findOne({ where: { batchId, state: 'waiting' }, order: { number: 'ASC' } });
    for (let row = await nextRow(); row; row = await nextRow()) {
      signal.throwIfAborted();
      await this.admit(batch, row);
    }
    await this.uploads.removeUnneeded();
  }

  private async admit(batch: BatchEntity, row: BatchRowEntity): Promise<void> {
    const scope = new Scope(batch.workspaceId);
    const where = { batchId: batch.id, number: row.number };
    try {
      const added = await this.addItem(scope, batch, row);
      await this.database.transaction(async () => {
        const rows = this.database.repository(BatchRowEntity);
        const current = await rows.findOne({ where, lock: { mode: 'for_no_key_update' } });
        const duplicate = await this.isDuplicate(added, batch, row);
        await rows.update(where, { state: 'added', itemId: added.item.id, duplicate, error: null });
        if (current?.state === 'cancelled') await this.revisions.cancel(scope, added.item.id);
      });
    } catch (error) {
      if (passingTrouble(error)) throw error;
      await this.database.repository(BatchRowEntity).update({ ...where, state: 'waiting' }, outcomeOf(error, batch));
    }
  }

  /** An item that is newer than the batch, and belongs to no other row, is this row's own from before a crash. */
  private async isDuplicate({ item, created }: Added, batch: BatchEntity, row: BatchRowEntity): Promise<boolean> {
    if (created || item.createdAt < batch.createdAt) return !created;
    const others = await this.database.query(sql`
      SELECT FROM batch_rows WHERE item_id = ${item.id} AND (batch_id, number) <> (${batch.id}, ${row.number}) LIMIT 1`);
    return others.length > 0;
  }

  private async addItem(scope: Scope, batch: BatchEntity, { fields, sources }: BatchRowEntity): Promise<Added> {
    const collection = fields.collection ? await this.collections.named(scope, fields.collection) : undefined;
    const details: ItemDetails = {
      title: fields.title ?? undefined,
      description: fields.description ?? undefined,
      collectionId: collection?.id ?? batch.collectionId ?? undefined,
      language: fields.language ?? batch.language ?? undefined,
      publishedAt: fields.date ? new Date(fields.date) : undefined,
      bulk: true,
    };
    const { file, transcript } = sources;
    if (!file) return this.intake.addUrl(scope, fields.url ?? '', details);
    return this.scratch.use(async (folder) => {
      const fileCopy = await this.uploads.copy(batch, file, join(folder, 'file'));
      const transcriptCopy = transcript && (await this.uploads.copy(batch, transcript, join(folder, 'transcript')));
      return this.intake.addFile(scope, fileCopy, transcriptCopy, details);
    });
  }
}
