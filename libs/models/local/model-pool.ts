import { ModelCrash, ModelProcess, type ModelProcessOptions } from './model-process.js';
import type { ModelMethods } from './serve-model.js';

export interface ModelPoolOptions extends ModelProcessOptions {
  size: number;
  /** A process that has had no work for this long is stopped. Without it, processes stay until the pool closes. */
  idleMs?: number;
  /** The first process stays all the same. */
  keepsOne?: boolean;
}

/** One caller's stream of tasks. Lanes take turns, so a small job never waits for the whole of a large one. */
export interface Lane {
  readonly open: boolean;
  readonly signal: AbortSignal | undefined;
  /** Drops the tasks that are left, as aborting the signal does. */
  close(): void;
}

interface Task {
  method: string;
  input: unknown;
  resolve(result: unknown): void;
  reject(reason: unknown): void;
}

interface Slot {
  process?: ModelProcess;
  running?: { lane: Lane; task: Task };
  idleTimer?: NodeJS.Timeout;
}

/** Shares a few model processes among callers. Processes start when there is work, and again after a crash. */
export class ModelPool<Model extends ModelMethods<Model>> {
  private readonly slots: Slot[];
  private readonly waiting = new Map<Lane, Task[]>();
  private readonly lastTurn = new WeakMap<Lane, number>();
  private turn = 0;
  private closed = false;

  constructor(private readonly options: ModelPoolOptions) {
    this.slots = Array.from({ length: options.size }, () => ({}));
  }

  get size(): number {
    return this.slots.length;
  }

  openLane(signal?: AbortSignal): Lane {
    const lane = {
      open: !signal?.aborted,
      signal,
      close: () => {
        lane.open = false;
        signal?.removeEventListener('abort', lane.close);
        this.drop(lane, signal?.reason ?? droppedError());
      },
    };
    signal?.addEventListener('abort', lane.close);
    return lane;
  }

  /** Runs `work` in a lane of its own. */
  async inLane<Result>(signal: AbortSignal | undefined, work: (lane: Lane) => Promise<Result>): Promise<Result> {
    const lane = this.openLane(signal);
    try {
      return await work(lane);
    } finally {
      lane.close();
    }
  }

  run<Method extends keyof Model & string>(
    lane: Lane,
    method: Method,
    input: Parameters<Model[Method]>[0],
  ): Promise<Awaited<ReturnType<Model[Method]>>> {
    return new Promise((resolve, reject) => {
      if (!lane.open) throw lane.signal?.reason ?? droppedError();
      if (this.closed) throw closedError();
      const tasks = this.waiting.get(lane) ?? [];
      tasks.push({ method, input, resolve, reject });
      this.waiting.set(lane, tasks);
      this.dispatch();
    });
  }

  /** Rejects the lane's unfinished tasks. One that has started runs on in its process, but nobody waits for it. */
  private drop(lane: Lane, reason: unknown): void {
    for (const task of this.waiting.get(lane) ?? []) task.reject(reason);
    this.waiting.delete(lane);
    for (const { running } of this.slots) if (running?.lane === lane) running.task.reject(reason);
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const lane of this.waiting.keys()) this.drop(lane, closedError());
    for (const slot of this.slots) slot.running?.task.reject(closedError());
    await Promise.all(this.slots.map(async (slot) => slot.process?.stop()));
  }

  private dispatch(): void {
    const free = this.slots.filter((slot) => !slot.running);
    const slot = free.find(({ process }) => process?.alive) ?? free[0];
    if (!slot) return;
    slot.running = this.takeNext();
    if (slot.running) void this.occupy(slot, slot.running.task);
  }

  /** The first task of the lane that has gone longest without a turn. */
  private takeNext(): Slot['running'] {
    const lastTurn = (lane: Lane): number => this.lastTurn.get(lane) ?? 0;
    const [next] = [...this.waiting].sort(([a], [b]) => lastTurn(a) - lastTurn(b));
    if (!next) return undefined;
    const [lane, tasks] = next;
    const task = tasks.shift();
    if (tasks.length === 0) this.waiting.delete(lane);
    this.lastTurn.set(lane, ++this.turn);
    return task && { lane, task };
  }

  private async occupy(slot: Slot, task: Task): Promise<void> {
    clearTimeout(slot.idleTimer);
    try {
      task.resolve(await this.callWithRestart(slot, task));
    } catch (error) {
      task.reject(error);
      void slot.process?.stop();
    }
    slot.running = undefined;
    const { idleMs, keepsOne } = this.options;
    const stays = idleMs === undefined || (keepsOne && slot === this.slots[0]);
    if (!stays) slot.idleTimer = setTimeout(() => void slot.process?.stop(), idleMs).unref();
    this.dispatch();
  }

  private async callWithRestart(slot: Slot, task: Task): Promise<unknown> {
    const call = (): Promise<unknown> => {
      if (!slot.process?.alive) slot.process = new ModelProcess(this.options);
      return slot.process.call(task.method, task.input);
    };
    try {
      return await call();
    } catch (error) {
      if (error instanceof ModelCrash && !this.closed) return call();
      throw error;
    }
  }
}

function closedError(): Error {
  return new Error('The local models have been closed.');
}

function droppedError(): Error {
  return new Error('The work is no longer wanted.');
}
