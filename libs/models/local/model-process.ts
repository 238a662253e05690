import { type ChildProcess, fork } from 'node:child_process';
import { getPriority, setPriority } from 'node:os';
import type { ModelReply, ModelRequest } from './serve-model.js';

export interface ModelProcessOptions {
  /** A module that calls `serveModel`. */
  entry: URL;
  setup: unknown;
  /** How far below this process's priority the model runs, as for `nice`. */
  niceness: number;
}

export class ModelCrash extends Error {
  override readonly name = 'ModelCrash';
}

const LOWEST_PRIORITY = 19;
const ALLOCATOR_SETTINGS = {
  // Keeps glibc from holding on to the large buffers that loading a model frees.
  MALLOC_MMAP_THRESHOLD_: String(4 * 1024 * 1024),
  // Whisper reads 80 MB for each token. Huge pages took a quarter off that time in a virtual machine.
  GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1',
};

/** A child process that holds one model, so that a native crash stays there and its memory can be handed back. */
export class ModelProcess {
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private loaded: Promise<unknown> | undefined;
  private pending: { resolve(result: unknown): void; reject(error: Error): void } | undefined;
  private crash: ModelCrash | undefined;

  constructor(private readonly options: ModelProcessOptions) {
    this.child = fork(options.entry, {
      env: { ...ALLOCATOR_SETTINGS, ...process.env },
      execArgv: ['--expose-gc'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.lowerPriority();
    this.child.on('message', (reply: ModelReply) => {
      if ('error' in reply) this.pending?.reject(new Error(`A local model failed: ${reply.error}`));
      else this.pending?.resolve(reply.result);
    });
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    }).then((cause) => {
      this.crash = new ModelCrash(`A local model's process stopped unexpectedly (${cause}).`);
      this.pending?.reject(this.crash);
    });
  }

  get alive(): boolean {
    return !this.crash && !this.child.killed;
  }

  /** Only one call may be under way at a time. */
  async call(method: string, input: unknown): Promise<unknown> {
    this.child.ref();
    this.child.channel?.ref();
    try {
      await (this.loaded ??= this.request({ setup: this.options.setup }));
      return await this.request({ method, input });
    } finally {
      // An idle model must not keep its parent running.
      if (this.alive) this.child.unref();
      this.child.channel?.unref();
    }
  }

  stop(): Promise<void> {
    this.child.ref();
    this.child.kill('SIGKILL');
    return this.ended;
  }

  private request(request: ModelRequest): Promise<unknown> {
    if (this.crash) return Promise.reject(this.crash);
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
      // A send fails only when the process has gone, which its exit reports.
      this.child.send(request, () => {});
    });
  }

  private lowerPriority(): void {
    if (this.child.pid === undefined || this.options.niceness === 0) return;
    try {
      setPriority(this.child.pid, Math.min(LOWEST_PRIORITY, getPriority() + this.options.niceness));
    } catch {
      // Some sandboxes forbid it. The model works at any priority.
    }
  }
}
