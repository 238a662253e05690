import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { ItemFailure } from '#libs/contracts/item-failure';
import type { ItemError } from '#libs/contracts/items';
import { ProviderError } from '#libs/models/call';
import { LibraryFiles } from '#src/library/files/library-files';
import { ItemEvents } from '#src/library/items/item-events';
import { type ItemChanges, ItemEntity } from '#src/library/items/item.entity';
import type { PipelineStage } from '#src/library/items/pipeline-stage';
import { returnedItem } from '#src/library/items/returned-item';
import { Database } from '#src/platform/database/database';
import { log } from '#src/platform/logging/log';
import { passingTrouble } from '#src/platform/queues/job-processor';
import { type ItemJob, ItemQueue } from './item-queue.js';
import { ItemRun, RunSuperseded } from './item-run.js';
import type { StageResult, StageWorker } from './stage-worker.js';
import { type ItemQueueName, STAGES, stagesOn } from './stages.js';
import { DownloadStage } from './stages/download.stage.js';
import { ExtractStage } from './stages/extract.stage.js';
import { IndexStage } from './stages/index.stage.js';
import { SpeakersStage } from './stages/speakers.stage.js';
import { TranscribeStage } from './stages/transcribe.stage.js';

/** Takes an item through the stages that `STAGES` lays out, keeping all state in the item's row. */
@Injectable()
export class Pipeline {
  private readonly workers: Record<PipelineStage, StageWorker>;

  constructor(
    private readonly database: Database,
    private readonly queue: ItemQueue,
    private readonly events: ItemEvents,
    private readonly files: LibraryFiles,
    download: DownloadStage,
    extract: ExtractStage,
    transcribe: TranscribeStage,
    speakers: SpeakersStage,
    index: IndexStage,
  ) {
    this.workers = { download, extract, ocr: extract, transcribe, speakers, index };
  }

  /** Works on the item for as long as its stages belong to this queue. */
  async process(job: ItemJob, queue: ItemQueueName, shutdown: AbortSignal): Promise<void> {
    shutdown.throwIfAborted();
    const run = await this.claim(job, queue);
    if (!run) return;
    const stopWatching = this.watch(run, shutdown);
    try {
      while (run.item.status === 'processing' && run.item.stage) await this.runStage(run, run.item.stage);
      if (run.item.status === 'queued') await this.queue.submit(run.item);
    } catch (error) {
      await this.settle(run, run.signal.aborted ? run.signal.reason : error).catch((cause: unknown) => {
        if (!(cause instanceof RunSuperseded)) throw cause;
        return this.removeFilesIfDeleted(run.item);
      });
    } finally {
      stopWatching();
      run.abort(new RunSuperseded());
    }
  }

  async giveUp(job: ItemJob, queue: ItemQueueName): Promise<void> {
    const message = `Processing failed several times. Retry it, or look in the server's log for trace ${job.traceId}.`;
    await this.database
      .repository(ItemEntity)
      .update(unfinished(job, queue), failure({ code: 'internal_error', message }));
  }

  private async claim(job: ItemJob, queue: ItemQueueName): Promise<ItemRun | undefined> {
    const items = this.database.repository(ItemEntity);
    const lease = randomUUID();
    const changes = { status: 'processing', waitingFor: null, lease } as const;
    const item = returnedItem(items, await items.update(unfinished(job, queue), changes, { returning: '*' }));
    return item && new ItemRun(this.database, item, lease);
  }

  /** Stops the work at once when its result is no longer wanted. */
  private watch(run: ItemRun, shutdown: AbortSignal): () => void {
    const onShutdown = (): void => run.abort(shutdown.reason);
    if (shutdown.aborted) onShutdown();
    shutdown.addEventListener('abort', onShutdown);
    const unsubscribe = this.events.subscribe((event) => {
      if (event.id === run.item.id && (event.change === 'removed' || event.run > run.item.run))
        run.abort(new RunSuperseded());
    });
    return () => {
      shutdown.removeEventListener('abort', onShutdown);
      unsubscribe();
    };
  }

  private async runStage(run: ItemRun, stage: PipelineStage): Promise<void> {
    run.signal.throwIfAborted();
    const started = performance.now();
    const result = await this.workers[stage].work(run);
    const changed = Object.assign(new ItemEntity(), run.item, result.changes);
    await run.commit({ ...result.changes, ...stepAfter(stage, changed, result) }, result.store);
    log.debug({ itemId: run.item.id, stage, ms: Math.round(performance.now() - started) }, 'A stage finished');
  }

  /** Fails the item for good, or hands it back and throws, so that the job runs again. */
  private async settle(run: ItemRun, error: unknown): Promise<void> {
    if (error instanceof RunSuperseded) throw error;
    const trouble = passingTrouble(error);
    if (!trouble && (error instanceof ItemFailure || error instanceof ProviderError)) {
      const code = error instanceof ItemFailure ? error.code : 'provider_error';
      log.info({ itemId: run.item.id, code, err: error.cause }, `An item failed: ${error.message}`);
      return run.commit(failure({ code, message: error.message }));
    }
    await run.commit({ status: 'queued', lease: null, waitingFor: trouble?.reason ?? null });
    throw error;
  }

  /** A stage may have stored a file just after the item's deletion had removed the others. */
  private async removeFilesIfDeleted(item: ItemEntity): Promise<void> {
    if (!(await this.database.repository(ItemEntity).existsBy({ id: item.id }))) await this.files.removeAllOf(item);
  }
}

function unfinished({ itemId, run }: ItemJob, queue: ItemQueueName): object {
  return { id: itemId, run, status: In(['queued', 'processing']), stage: In(stagesOn(queue)) };
}

function failure(error: ItemError): ItemChanges {
  return { status: 'failed', error, lease: null, waitingFor: null, finishedAt: new Date() };
}

function stepAfter(stage: PipelineStage, item: ItemEntity, result: StageResult): ItemChanges {
  const next = STAGES[stage].next(item, result);
  if (!next) return { status: 'ready', stage: null, progress: 1, lease: null, finishedAt: new Date() };
  const [progress] = STAGES[next].progress(item);
  if (STAGES[next].queue === STAGES[stage].queue) return { stage: next, progress };
  // A new run number gives the next job an id of its own, even on a queue that the item has been through before.
  return { status: 'queued', stage: next, progress, lease: null, run: item.run + 1 };
}
