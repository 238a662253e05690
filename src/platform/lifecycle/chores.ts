import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { log } from '../logging/log.js';
import { traced } from '../logging/trace.js';
import { Role } from './role.js';
import { Shutdown } from './shutdown.js';

/**
 * Recurring work, run by every worker, so a chore must be safe to run in several at once. Chores are timers and not
 * jobs because some exist to mend the queues.
 */
@Injectable()
export class Chores implements BeforeApplicationShutdown {
  private readonly loops: Promise<void>[] = [];

  constructor(
    private readonly role: Role,
    private readonly shutdown: Shutdown,
  ) {}

  /** Runs `chore` now, and again `intervalMs` after each run ends. Call it from `onApplicationBootstrap`. */
  every(intervalMs: number, name: string, chore: (signal: AbortSignal) => Promise<void>): void {
    if (this.role.isWorker) this.loops.push(this.loop(intervalMs, name, chore));
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.loops);
  }

  private async loop(intervalMs: number, name: string, chore: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { signal } = this.shutdown;
    while (!signal.aborted) {
      await traced(undefined, () =>
        chore(signal).catch((error: unknown) => {
          if (!signal.aborted) log.warn({ err: error, chore: name }, 'A chore failed and will run again');
        }),
      );
      await sleep(intervalMs, undefined, { signal }).catch(() => {});
    }
  }
}
