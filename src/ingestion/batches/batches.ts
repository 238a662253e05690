import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { In } from 'typeorm';
import type { Batch, BatchRow, BatchSummary, RowChoice } from '#libs/contracts/batches';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import type { ItemStatus } from '#libs/contracts/items';
import { Database } from '#src/platform/database/database';
import { paginate } from '#src/platform/database/paginate';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { Revisions } from '../intake/revisions.js';
import { BatchQueue } from './batch-queue.js';
import { BatchRowEntity } from './batch-row.entity.js';
import { BatchUploads } from './batch-uploads.js';
import { BatchEntity } from './batch.entity.js';

type Counts = Omit<BatchSummary, 'name' | 'status' | 'createdAt'>;
type StoredRow = Pick<BatchRow, 'row' | 'status' | 'error' | 'itemId' | 'duplicate'> & Pick<BatchRowEntity, 'fields'>;

/** Each row with its result. That is read from its item every time, so the two cannot disagree. */
const RESULTS = sql`(
  SELECT entry.batch_id, entry.number, entry.fields, entry.item_id, entry.duplicate, item.progress,
    coalesce(item.error, entry.error) AS error,
    CASE entry.state
      WHEN 'added' THEN coalesce(item.status, 'removed')
      WHEN 'waiting' THEN 'queued'
      WHEN 'cancelled' THEN 'cancelled'
      ELSE 'failed'
    END AS status
  FROM batch_rows AS entry LEFT JOIN items AS item ON item.id = entry.item_id
) AS result`;

@Injectable()
export class Batches {
  constructor(
    private readonly database: Database,
    private readonly revisions: Revisions,
    private readonly uploads: BatchUploads,
    private readonly queue: BatchQueue,
  ) {}

  async list({ workspaceId }: Scope, page: PageQuery): Promise<PageInfo & { batches: BatchSummary[] }> {
    const query = this.database.repository(BatchEntity).createQueryBuilder('batch').where({ workspaceId });
    const order = { key: 'batch.created_at', type: 'timestamptz', descending: true } as const;
    const { rows, ...info } = await paginate(query, order, page);
    return { batches: await this.summarise(rows), ...info };
  }

  async summary(scope: Scope, id: string): Promise<BatchSummary> {
    return this.summaryOf(await this.require(scope, id));
  }

  async get(scope: Scope, id: string, choice: RowChoice): Promise<Batch> {
    const batch = await this.require(scope, id);
    // Counted first, so that the rows are never behind a summary that says "finished".
    const summary = await this.summaryOf(batch);
    return { ...summary, rows: choice === 'none' ? [] : await this.rowsOf(id, choice), skipped: batch.skipped };
  }

  async retry(scope: Scope, id: string): Promise<BatchSummary> {
    const batch = await this.require(scope, id);
    // Rows go first: one that was cancelled while being added is then either waiting again, or a cancelled item.
    const rows = this.database.repository(BatchRowEntity);
    await rows.update({ batchId: id, state: In(['held', 'cancelled']) }, { state: 'waiting', error: null });
    await this.reviseItems(id, ['failed', 'cancelled'], (itemId) => this.revisions.retry(scope, itemId));
    await this.queue.submit({ batchId: id, traceId: batch.traceId });
    return this.summaryOf(batch);
  }

  async cancel(scope: Scope, id: string): Promise<BatchSummary> {
    const batch = await this.require(scope, id);
    await this.database.repository(BatchRowEntity).update({ batchId: id, state: 'waiting' }, { state: 'cancelled' });
    await this.reviseItems(id, ['queued', 'processing'], (itemId) => this.revisions.cancel(scope, itemId));
    return this.summaryOf(batch);
  }

  async remove({ workspaceId }: Scope, id: string): Promise<void> {
    const { affected } = await this.database.repository(BatchEntity).delete({ workspaceId, id });
    if (!affected) throw Problem.notFound('batch');
    await this.uploads.removeUnneeded();
  }

  private async require({ workspaceId }: Scope, id: string): Promise<BatchEntity> {
    const batch = await this.database.repository(BatchEntity).findOneBy({ workspaceId, id });
    if (!batch) throw Problem.notFound('batch');
    return batch;
  }

  private async reviseItems(
    id: string,
    statuses: ItemStatus[],
    revise: (itemId: string) => Promise<unknown>,
  ): Promise<void> {
    const items = await this.database.query<{ id: string }>(sql`
      SELECT item_id AS id FROM ${RESULTS}
      WHERE batch_id = ${id} AND item_id IS NOT NULL AND status = ANY(${statuses})
      GROUP BY item_id ORDER BY min(number)`);
    for (const item of items) {
      await revise(item.id).catch((error: unknown) => {
        const wasDeleted = error instanceof Problem && error.status === 404;
        if (!wasDeleted) throw error;
      });
    }
  }

  private async rowsOf(id: string, choice: RowChoice): Promise<BatchRow[]> {
    const rows = await this.database.query<StoredRow>(sql`
      SELECT number AS row, fields, status, error, item_id AS "itemId", duplicate FROM ${RESULTS}
      WHERE batch_id = ${id} AND (${choice === 'all'} OR status = 'failed') ORDER BY number`);
    return rows.map(({ fields, ...result }) => ({ ...result, ...fields }));
  }

  private async summaryOf(batch: BatchEntity): Promise<BatchSummary> {
    const [summary] = await this.summarise([batch]);
    if (!summary) throw Problem.notFound('batch');
    return summary;
  }

  private async summarise(batches: BatchEntity[]): Promise<BatchSummary[]> {
    const counted = await this.database.query<Counts>(sql`
      SELECT batch_id AS id, count(*) AS total,
        count(*) FILTER (WHERE status IN ('queued', 'processing')) AS pending,
        count(*) FILTER (WHERE status = 'ready') AS ready,
        count(*) FILTER (WHERE status = 'failed') AS failed,
        count(*) FILTER (WHERE status = 'cancelled') AS cancelled,
        count(*) FILTER (WHERE status = 'removed') AS removed,
        count(*) FILTER (WHERE duplicate) AS duplicates,
        avg(CASE WHEN status IN ('queued', 'processing') THEN coalesce(progress, 0) ELSE 1 END) AS progress
      FROM ${RESULTS} WHERE batch_id = ANY(${batches.map(({ id }) => id)}) GROUP BY batch_id`);
    return batches.flatMap(({ id, name, createdAt }) => {
      const counts = counted.find((each) => each.id === id);
      if (!counts) return [];
      return {
        ...counts,
        name,
        status: counts.pending > 0 ? 'processing' : 'finished',
        createdAt: createdAt.toISOString(),
      };
    });
  }
}
