import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { ItemFailure } from '../../contracts/item-failure.js';
import { inMegabytes, MEGABYTE } from '../../units/bytes.js';
import type { Extraction } from '../extraction.js';
import { LongScan } from '../ocr/long-scan.js';
import { OUT_OF_MEMORY, type ExtractReply, type ExtractRequest, type WatchdogOrders } from './messages.js';

export interface ProcessLimits {
  memoryBytes: number;
  stallSeconds: number;
}

interface Job {
  resolve: (extraction: Extraction) => void;
  reject: (reason: unknown) => void;
  onProgress: (fraction: number) => void;
}

const ENTRY_POINT = fileURLToPath(new URL('./child.js', import.meta.url));
const KEPT_ERROR_OUTPUT = 16_384;
/** Parsers read strangers' files, so they are not given the server's keys and passwords. */
const INHERITED_VARIABLES = /^(PATH|HOME|TMPDIR|TE?MP|SYSTEMROOT|LANG|LD_LIBRARY_PATH|EARMARK_OCR_DIR)$/i;

/** One child process, which reads one file at a time and can be killed whatever it is doing. */
export class ExtractorProcess {
  readonly exited: Promise<void>;
  isUsable = true;
  private readonly child: ChildProcess;
  private job?: Job;
  private errorOutput = '';

  constructor(private readonly limits: ProcessLimits) {
    const orders: WatchdogOrders = { parentPid: process.pid, memoryBytes: limits.memoryBytes };
    this.child = fork(ENTRY_POINT, [JSON.stringify(orders)], {
      execArgv: [`--max-old-space-size=${Math.ceil(limits.memoryBytes / MEGABYTE)}`],
      env: Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED_VARIABLES.test(name))),
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // Its own process group keeps Ctrl-C away even while it starts. On Windows it would open a console.
      detached: process.platform !== 'win32',
    });
    this.child.stderr?.on('data', (chunk: Buffer) => {
      this.errorOutput = (this.errorOutput + chunk.toString()).slice(-KEPT_ERROR_OUTPUT);
    });
    this.child.on('message', (reply: ExtractReply) => this.receive(reply));
    this.child.on('error', (error) => this.kill(error));
    this.exited = new Promise((resolve) => {
      this.child.once('close', (code, signal) => {
        this.kill(this.causeOfDeath(signal ?? `exit code ${code}`));
        resolve();
      });
    });
  }

  async run(request: ExtractRequest, onProgress?: (fraction: number) => void): Promise<Extraction> {
    const { stallSeconds } = this.limits;
    const stall = setTimeout(() => {
      const message = `Reading this file made no progress for ${stallSeconds} seconds. It is too complex, or damaged.`;
      this.kill(new ItemFailure('too_large', message));
    }, stallSeconds * 1000);
    const reportProgress = (fraction: number): void => {
      stall.refresh();
      onProgress?.(fraction);
    };
    this.errorOutput = '';
    try {
      return await new Promise<Extraction>((resolve, reject) => {
        this.job = { resolve, reject, onProgress: reportProgress };
        this.child.send(request);
      });
    } finally {
      clearTimeout(stall);
      this.job = undefined;
    }
  }

  /** The file being read, if there is one, fails with `reason`. */
  kill(reason?: unknown): void {
    this.isUsable = false;
    this.job?.reject(reason);
    this.child.kill('SIGKILL');
  }

  private receive(reply: ExtractReply): void {
    if (reply.type === 'progress') this.job?.onProgress(reply.fraction);
    else if (reply.type === 'done') this.job?.resolve(reply.extraction);
    else if (reply.type === 'longScan') this.job?.reject(new LongScan());
    else this.job?.reject(reply.code ? new ItemFailure(reply.code, reply.message) : new Error(reply.message));
  }

  private causeOfDeath(ending: string): Error {
    if (!this.errorOutput.includes(OUT_OF_MEMORY)) {
      return new Error(`The parser's process ended with ${ending}. ${this.errorOutput.slice(-500)}`.trim());
    }
    const limit = inMegabytes(this.limits.memoryBytes);
    return new ItemFailure('too_large', `Reading this file takes more than ${limit} of memory. Split it into parts.`);
  }
}
