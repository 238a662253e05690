import { existsSync, readFileSync, statSync } from 'node:fs';
import { mkdir, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { z } from 'zod';
import { FetchFailure } from './fetch-failure.js';
import { type FetchProgress, gatherFiles } from './gather-files.js';
import { Hub, type HubOptions } from './hub.js';
import type { ModelSource } from './model-source.js';

export interface StoreOptions extends HubOptions {
  folder: string;
  /** Nothing is downloaded. */
  offline?: boolean;
}

export interface FetchOptions {
  signal?: AbortSignal;
  onProgress?: (progress: FetchProgress) => void;
}

/** The size of each file of a model, by which a copy that is not whole is noticed. */
const MANIFEST = 'earmark.json';
const Manifest = z.record(z.string(), z.int());
const UNFINISHED = '.unfinished';
/** The lock of a process that was killed is taken over after this long. */
const LOCK_STALE_MS = 15_000;
const LOCK_POLL_MS = 500;

/** The folder of models, which any number of processes may share. A model is there whole, or not at all. */
export class ModelStore {
  readonly folder: string;
  private readonly hub: Hub;

  constructor(private readonly options: StoreOptions) {
    this.folder = options.folder;
    this.hub = new Hub(options);
  }

  pathOf({ key }: Pick<ModelSource, 'key'>): string {
    return join(this.folder, key);
  }

  /** What the model takes on disk. Undefined unless it is there whole. */
  bytesOf(source: Pick<ModelSource, 'key'>): number | undefined {
    const path = this.pathOf(source);
    try {
      const files = Object.entries(Manifest.parse(JSON.parse(readFileSync(join(path, MANIFEST), 'utf8'))));
      const isWhole = files.every(([name, bytes]) => statSync(join(path, name)).size === bytes);
      return isWhole ? files.reduce((sum, [, bytes]) => sum + bytes, 0) : undefined;
    } catch {
      return undefined;
    }
  }

  has(source: ModelSource): boolean {
    return this.bytesOf(source) !== undefined;
  }

  /** The key of every model that is here, whole or not. Whatever else the folder holds is not the store's. */
  async keys(): Promise<string[]> {
    const names = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
    const kept = (await names(this.folder)).filter((name) => existsSync(join(this.folder, name, MANIFEST)));
    const unfinished = (await names(join(this.folder, UNFINISHED))).filter((name) => !name.endsWith('.lock'));
    return [...new Set([...kept, ...unfinished])];
  }

  /** Throws a `FetchFailure` if the model is not here and cannot be had. */
  async fetch(source: ModelSource, options: FetchOptions = {}): Promise<void> {
    if (this.has(source)) return;
    try {
      if (this.options.offline && source.from !== 'folder')
        throw new FetchFailure(
          `It is not in ${this.folder}, and HF_HUB_OFFLINE is set. Run \`earmark models pull\` on a machine that has a network, and copy its folder of models here.`,
        );
      await this.locked(source, options, (signal) => this.install(source, { ...options, signal }));
    } catch (error) {
      options.signal?.throwIfAborted();
      const message = `The model ${source.name} could not be fetched. ${this.causeOf(error)}`;
      throw new FetchFailure(message, false, { cause: error });
    }
  }

  async remove(source: Pick<ModelSource, 'key'>, options: FetchOptions = {}): Promise<void> {
    await this.locked(source, options, async () => {
      // Without its manifest it counts as absent, however far the rest gets.
      await rm(join(this.pathOf(source), MANIFEST), { force: true });
      for (const path of [this.pathOf(source), this.draftOf(source)]) await rm(path, { recursive: true, force: true });
    });
  }

  private async install(
    source: ModelSource,
    { signal, onProgress }: FetchOptions & { signal: AbortSignal },
  ): Promise<void> {
    if (this.has(source)) return;
    const draft = this.draftOf(source);
    try {
      await mkdir(draft, { recursive: true });
      await gatherFiles(source, { hub: this.hub, folder: draft, signal, onProgress: onProgress ?? (() => {}) });
      await seal(draft);
      await rm(this.pathOf(source), { recursive: true, force: true });
      await rename(draft, this.pathOf(source));
    } catch (error) {
      const canResume = signal.aborted || (error instanceof FetchFailure && error.canResume);
      if (!canResume || (await readdir(draft)).length === 0) await rm(draft, { recursive: true, force: true });
      throw error;
    }
  }

  private async locked(
    source: Pick<ModelSource, 'key'>,
    { signal, onProgress }: FetchOptions,
    work: (signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    await mkdir(join(this.folder, UNFINISHED), { recursive: true });
    const lost = new AbortController();
    const options = { realpath: false, stale: LOCK_STALE_MS, onCompromised: (error: Error) => lost.abort(error) };
    for (;;) {
      const release = await lockfile.lock(this.draftOf(source), options).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'ELOCKED') throw error;
      });
      if (release) {
        return work(signal ? AbortSignal.any([signal, lost.signal]) : lost.signal).finally(() =>
          release().catch(() => {}),
        );
      }
      onProgress?.({ state: 'waiting' });
      await sleep(LOCK_POLL_MS, undefined, { signal });
    }
  }

  private draftOf({ key }: Pick<ModelSource, 'key'>): string {
    return join(this.folder, UNFINISHED, key);
  }

  private causeOf(error: unknown): string {
    const { code, message, syscall } = error as NodeJS.ErrnoException;
    const elsewhere = 'or set EARMARK_MODELS_DIR to another folder.';
    if (code === 'ENOSPC' || code === 'EDQUOT')
      return `The disk of ${this.folder} is full${syscall ? '' : `: ${message}`}. Make room, ${elsewhere}`;
    if (code === 'EACCES' || code === 'EROFS' || code === 'EPERM' || code === 'ENOTDIR')
      return `${this.folder} cannot be written to (${code}). Mend its permissions, ${elsewhere}`;
    return message;
  }
}

/** Lists the files, and has them on the disk before the folder gets its name, in case the power fails. */
async function seal(folder: string): Promise<void> {
  const sizes: Record<string, number> = {};
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (!entry.isFile() || entry.name === MANIFEST) continue;
    await using file = await open(path, 'r+');
    await file.sync();
    sizes[relative(folder, path)] = (await stat(path)).size;
  }
  await writeFile(join(folder, MANIFEST), JSON.stringify(sizes), { flush: true });
}
