import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { type Plan, planBatch, type PlanRow } from '#libs/batch/plan';
import type { FileSource, SentFile, Upload } from '#libs/batch/sent-files';
import type { BatchPreview, BatchRequest } from '#libs/contracts/batches';
import { MEGABYTE } from '#libs/units/bytes';
import { Collections } from '#src/library/collections/collections';
import { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { currentTraceId } from '#src/platform/logging/trace';
import { BatchQueue } from './batch-queue.js';
import type { BatchRowEntity } from './batch-row.entity.js';
import { BatchUploads } from './batch-uploads.js';
import { BatchEntity } from './batch.entity.js';

type NewRow = Pick<BatchRowEntity, 'number' | 'fields' | 'sources' | 'state' | 'error'>;

function toSource(file: SentFile | undefined): FileSource | undefined {
  return file && { name: file.name, upload: file.upload, packing: file.packing };
}

function toNewRow({ row, error, sources, ...fields }: PlanRow): NewRow {
  const kept = { file: toSource(sources.file), transcript: toSource(sources.transcript) };
  return { number: row, fields, sources: kept, state: error ? 'refused' : 'waiting', error };
}

function uploadsNeededBy(rows: PlanRow[]): Map<number, string> {
  const files = rows.flatMap(({ error, sources }) => (error ? [] : [sources.file, sources.transcript]));
  return new Map(files.filter((file) => file !== undefined).map((file) => [file.upload, file.uploadPath]));
}

/** The list's name, the folder's, or the first file's. */
function nameOf({ list }: Plan, uploads: Upload[]): string {
  const [first = '', ...others] = uploads.map(({ name }) => name);
  if (list && !first.toLowerCase().endsWith('.zip')) return list.file;
  if (others.length === 0) return first;
  const [folder] = first.split('/');
  const isOneFolder = folder && others.every((name) => name.startsWith(`${folder}/`));
  return isOneFolder ? folder : `${first} and ${others.length} more`;
}

/** Takes a batch in. When `create` resolves, its rows and its files would survive a crash. */
@Injectable()
export class BatchIntake {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly database: Database,
    private readonly collections: Collections,
    private readonly uploads: BatchUploads,
    private readonly queue: BatchQueue,
  ) {}

  async preview(scope: Scope, uploads: Upload[], request: BatchRequest): Promise<BatchPreview> {
    const plan = await this.plan(scope, uploads, request);
    const rows = plan.rows.map(({ sources: _sources, ...row }) => row);
    return { ...plan, rows, total: rows.length, failed: rows.filter(({ error }) => error).length };
  }

  /** Returns the new batch's id. */
  async create(scope: Scope, uploads: Upload[], request: BatchRequest): Promise<string> {
    const plan = await this.plan(scope, uploads, request);
    if (plan.problem) throw new Problem(400, 'invalid_batch', plan.problem);
    const batch = {
      id: randomUUID(),
      workspaceId: scope.workspaceId,
      name: request.name ?? nameOf(plan, uploads),
      collectionId: request.collectionId ?? null,
      language: request.language ?? null,
      skipped: plan.skipped,
      traceId: currentTraceId() ?? null,
    };
    await this.uploads.store(batch, uploadsNeededBy(plan.rows));
    await this.database.transaction(async () => {
      await this.database.repository(BatchEntity).insert(batch);
      await this.database.query(sql`
        INSERT INTO batch_rows (batch_id, workspace_id, number, fields, sources, state, error)
        SELECT ${batch.id}, ${batch.workspaceId}, planned.* FROM jsonb_to_recordset(${JSON.stringify(plan.rows.map(toNewRow))})
          AS planned (number int, fields jsonb, sources jsonb, state text, error jsonb)`);
      await this.uploads.accept(batch);
    });
    await this.queue.submit({ batchId: batch.id, traceId: batch.traceId });
    return batch.id;
  }

  private async plan(scope: Scope, uploads: Upload[], request: BatchRequest): Promise<Plan> {
    if (request.collectionId) await this.collections.require(scope, request.collectionId);
    return planBatch(uploads, request, this.settings.EARMARK_MAX_UPLOAD_MB * MEGABYTE);
  }
}
