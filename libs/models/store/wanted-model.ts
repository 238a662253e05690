import { existsSync } from 'node:fs';
import { ProviderError } from '../call.js';
import type { FetchProgress } from './gather-files.js';
import type { ModelSource } from './model-source.js';
import type { ModelStore } from './model-store.js';

export type ModelStatus = FetchProgress | { state: 'absent' | 'queued' | 'ready' } | { state: 'failed'; error: string };

export interface Wanting {
  store: ModelStore;
  /** Ends all fetching. */
  signal: AbortSignal;
  onChange?: (source: ModelSource, status: ModelStatus) => void;
}

/** After a failure the wait doubles, so that a mirror's wrong file is not downloaded all day. */
const RETRY_MS = { first: 30_000, longest: 3_600_000 };
/** How often work that needs a model looks whether it has come. */
const POLL_MS = 2_000;

/** One model as a process sees it: fetched if need be, again after a failure, and opened once it is there. */
export class WantedModel<Opened> {
  status: ModelStatus = { state: 'absent' };
  private value: Opened | undefined;
  private fetching: Promise<void> | undefined;
  private retry: NodeJS.Timeout | undefined;
  private retryMs = RETRY_MS.first;

  constructor(
    readonly source: ModelSource,
    private readonly open: (folder: string) => Opened | Promise<Opened>,
    private readonly wanting: Wanting,
  ) {}

  /** Undefined while the model is not here. It notices one that another process has just fetched, or removed. */
  get opened(): Opened | undefined {
    const { state } = this.status;
    const isHere = existsSync(this.wanting.store.pathOf(this.source));
    if (state === 'ready' && isHere) return this.value;
    if (state === 'ready' || (state === 'failed' && isHere && this.wanting.store.has(this.source))) void this.fetch();
    return undefined;
  }

  /** For work that cannot do without it, and is to be tried again. */
  require(): Opened {
    const { opened } = this;
    if (opened) return opened;
    if (this.status.state === 'absent') void this.fetch();
    const { status } = this;
    throw new ProviderError(
      status.state === 'failed'
        ? `The model ${this.source.name} could not be fetched. The server's log says why.`
        : `The model ${this.source.name} is being fetched.`,
      POLL_MS,
    );
  }

  async openIfHere(): Promise<void> {
    if (this.wanting.store.has(this.source)) await this.fetch();
  }

  /** Marks it as one that is to be fetched when its turn comes. */
  enqueue(): void {
    if (this.status.state === 'absent') this.status = { state: 'queued' };
  }

  /** Ends when the model is ready or this try has failed, which `status` tells. */
  fetch(): Promise<void> {
    return (this.fetching ??= this.tryToFetch().finally(() => (this.fetching = undefined)));
  }

  private async tryToFetch(): Promise<void> {
    const { store, signal } = this.wanting;
    clearTimeout(this.retry);
    if (this.status.state !== 'failed' && !(this.status.state === 'ready' && store.has(this.source)))
      this.status = { state: 'queued' };
    try {
      await store.fetch(this.source, { signal, onProgress: (progress) => this.change(progress) });
      this.value ??= await this.open(store.pathOf(this.source));
      this.retryMs = RETRY_MS.first;
      this.change({ state: 'ready' });
    } catch (error) {
      if (signal.aborted) return;
      this.change({ state: 'failed', error: (error as Error).message });
      this.retry = setTimeout(() => void (signal.aborted || this.fetch()), this.retryMs).unref();
      this.retryMs = Math.min(RETRY_MS.longest, 2 * this.retryMs);
    }
  }

  private change(status: ModelStatus): void {
    this.status = status;
    this.wanting.onChange?.(this.source, status);
  }
}
