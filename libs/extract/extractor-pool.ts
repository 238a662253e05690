import type { Extraction } from './extraction.js';
import { LIMITS } from './limits.js';
import { ExtractorProcess, type ProcessLimits } from './process/extractor-process.js';
import type { ExtractRequest } from './process/messages.js';

export interface ExtractOptions extends Omit<ExtractRequest, 'path'> {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

export interface PoolSettings extends ProcessLimits {
  /** How many files are read at once, not counting those that have turned out to be slow. */
  lanes: number;
  /** A file that takes longer than this gives up its lane, so that short ones do not wait behind it. */
  slowAfterMs: number;
  maxProcesses: number;
  idleMs: number;
}

const DEFAULTS: PoolSettings = {
  lanes: 2,
  slowAfterMs: 1500,
  maxProcesses: 8,
  idleMs: 15_000,
  memoryBytes: LIMITS.memoryBytes,
  stallSeconds: LIMITS.stallSeconds,
};

/** Reads files in child processes, where a parser that hangs or eats memory can be stopped. */
export class ExtractorPool {
  private readonly settings: PoolSettings;
  private readonly processes = new Set<ExtractorProcess>();
  private readonly idle = new Map<ExtractorProcess, NodeJS.Timeout>();
  private readonly waiting = new Set<() => void>();
  private readonly closing = new AbortController();
  private running = 0;
  private runningSlowly = 0;

  constructor(settings: Partial<PoolSettings> = {}) {
    this.settings = { ...DEFAULTS, ...settings };
  }

  /** Gives normalised segments. Rejects with `ItemFailure` for a bad file, and with the signal's reason on abort. */
  async extract(path: string, { signal, onProgress, ...request }: ExtractOptions): Promise<Extraction> {
    await this.waitForLane(signal);
    const leaveLane = this.watchLane();
    let child: ExtractorProcess | undefined;
    const abort = (): void => child?.kill(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      signal?.throwIfAborted();
      this.closing.signal.throwIfAborted();
      child = this.takeProcess();
      return await child.run({ ...request, path }, onProgress);
    } finally {
      signal?.removeEventListener('abort', abort);
      if (child?.isUsable) this.rest(child);
      leaveLane();
    }
  }

  /** Stops every process. Files that are being read, or are waiting, are rejected with a plain `Error`. */
  async close(): Promise<void> {
    this.closing.abort(new Error('The extractor pool is closed.'));
    const children = [...this.processes];
    for (const child of children) child.kill(this.closing.signal.reason);
    await Promise.all(children.map((child) => child.exited));
  }

  private waitForLane(signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        this.waiting.delete(enter);
        reject(signal?.reason);
      };
      const enter = (): void => {
        signal?.removeEventListener('abort', giveUp);
        resolve();
      };
      signal?.addEventListener('abort', giveUp);
      this.waiting.add(enter);
      this.admit();
    });
  }

  private admit(): void {
    const { lanes, maxProcesses } = this.settings;
    for (const enter of this.waiting) {
      if (this.running - this.runningSlowly >= lanes || this.running >= maxProcesses) return;
      this.waiting.delete(enter);
      this.running += 1;
      enter();
    }
  }

  /** Frees the lane once the file turns out to be slow. The function returned is called when it has been read. */
  private watchLane(): () => void {
    let isSlow = false;
    const timer = setTimeout(() => {
      isSlow = true;
      this.runningSlowly += 1;
      this.admit();
    }, this.settings.slowAfterMs);
    return () => {
      clearTimeout(timer);
      if (isSlow) this.runningSlowly -= 1;
      this.running -= 1;
      this.admit();
    };
  }

  private takeProcess(): ExtractorProcess {
    // The latest to rest is taken first, so that spare processes stay idle and exit.
    const rested = [...this.idle.keys()].findLast((child) => child.isUsable);
    if (rested) {
      this.wake(rested);
      return rested;
    }
    const child = new ExtractorProcess(this.settings);
    this.processes.add(child);
    void child.exited.then(() => {
      this.wake(child);
      this.processes.delete(child);
    });
    return child;
  }

  private rest(child: ExtractorProcess): void {
    const timer = setTimeout(() => child.kill(), this.settings.idleMs);
    this.idle.set(child, timer);
  }

  private wake(child: ExtractorProcess): void {
    clearTimeout(this.idle.get(child));
    this.idle.delete(child);
  }
}
