import { Processor, WorkerHost } from '@nestjs/bullmq';
import { Inject } from '@nestjs/common';
import { DelayedError, type Job } from 'bullmq';
import { ProviderError } from '#libs/models/call';
import { isDatabaseAway } from '../database/outage.js';
import { isDiskFull } from '../http/to-problem.js';
import { Shutdown } from '../lifecycle/shutdown.js';
import { log } from '../logging/log.js';
import { traced } from '../logging/trace.js';
import { StorageUnavailable } from '../storage/storage.js';

const DISK_FULL_WAIT_MS = 15_000;
const OUTAGE_WAIT_MS = 5_000;

/** Declares the processor of a queue. `Workers` starts it, if this process works on that queue. */
export function QueueProcessor(queue: string, concurrency: number): ClassDecorator {
  return Processor(queue, {
    concurrency,
    autorun: false,
    // A dead worker's job is taken up after about the lock's length. Jobs are safe to run twice, so it can be short.
    lockDuration: 20_000,
    stalledInterval: 5_000,
    maxStalledCount: 20,
  });
}

/** Trouble that passes by itself, and so costs a job none of its attempts. */
export function passingTrouble(error: unknown): { reason: string; waitMs: number } | undefined {
  if (error instanceof ProviderError && error.retryAfterMs !== undefined)
    return { reason: error.message, waitMs: error.retryAfterMs };
  if (isDiskFull(error)) return { reason: "The server's disk is full.", waitMs: DISK_FULL_WAIT_MS };
  if (error instanceof StorageUnavailable) return { reason: error.message, waitMs: OUTAGE_WAIT_MS };
  if (isDatabaseAway(error)) return { reason: 'The database was out of reach.', waitMs: OUTAGE_WAIT_MS };
  return undefined;
}

/** Jobs carry ids only, keep their state in the database, and can run twice. */
export abstract class JobProcessor<Data extends { traceId?: string | null }> extends WorkerHost {
  @Inject(Shutdown) private readonly shutdown!: Shutdown;

  /** False when the settings leave this queue unused, which spares the polling. */
  get isNeeded(): boolean {
    return true;
  }

  /** `signal` aborts at shutdown, and the job then goes back to its queue. */
  protected abstract handle(data: Data, signal: AbortSignal): Promise<void>;

  /** Called when a job has used up its attempts. */
  abstract giveUp(data: Data): Promise<void>;

  process(job: Job<Data>, token?: string): Promise<void> {
    const { signal } = this.shutdown;
    return traced(job.data.traceId, async () => {
      try {
        await this.handle(job.data, signal);
      } catch (error) {
        const waitMs = signal.aborted ? 0 : passingTrouble(error)?.waitMs;
        if (!signal.aborted) log.warn({ err: error, job: job.id, waitMs }, 'A job was interrupted');
        if (waitMs === undefined) throw error;
        await job.moveToDelayed(Date.now() + waitMs, token);
        throw new DelayedError();
      }
    });
  }
}
