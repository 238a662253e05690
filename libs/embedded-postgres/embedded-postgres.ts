import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClientConfig } from 'pg';
import type { Report } from './database-process.js';
import { copyRunningCluster } from './snapshot.js';
import { isServed, openSocketFolder, type SocketFolder } from './socket-folder.js';
import { scheduleUpkeep } from './upkeep.js';

export interface EmbeddedOptions {
  /** When another process already runs this database: join it, or refuse. */
  ifRunning: 'join' | 'refuse';
  /** Told of trouble that is being dealt with, such as a crash before the restart. */
  onTrouble: (error: unknown) => void;
}

export class DatabaseInUseError extends Error {
  override readonly name = 'DatabaseInUseError';
}

/** A database whose parent has just died needs a moment to close. */
const CLOSING_PATIENCE_MS = 3_000;
const RESTART_DELAY_MS = 500;

/** PGlite in a process of its own, which any PostgreSQL client reaches through `connection`. */
export class EmbeddedPostgres {
  readonly connection: ClientConfig;
  private child: ChildProcess | undefined;
  private stopUpkeep: (() => void) | undefined;
  private closing = false;

  private constructor(
    private readonly cluster: string,
    private readonly sockets: SocketFolder,
    private readonly onTrouble: (error: unknown) => void,
  ) {
    this.connection = { host: sockets.host, port: 5432, user: 'postgres', database: 'postgres', ssl: false };
  }

  static async open(dataFolder: string, { ifRunning, onTrouble }: EmbeddedOptions): Promise<EmbeddedPostgres> {
    const sockets = openSocketFolder(join(dataFolder, 'run'));
    const database = new EmbeddedPostgres(clusterIn(dataFolder), sockets, onTrouble);
    try {
      if (ifRunning === 'join' && (await isServed(sockets.host))) return database;
      if (await staysServed(sockets.host))
        throw new DatabaseInUseError(`Another Earmark is already using ${dataFolder}.`);
      await database.start();
      return database;
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  static existsIn(dataFolder: string): boolean {
    return existsSync(clusterIn(dataFolder));
  }

  /** Undefined when another process runs the database. */
  get pid(): number | undefined {
    return this.child?.pid;
  }

  /** Makes `dataFolder` hold the database as it is at one moment, to be opened beside this one. */
  copyTo(dataFolder: string): Promise<void> {
    return copyRunningCluster(this.connection, this.cluster, clusterIn(dataFolder));
  }

  async close(): Promise<void> {
    this.closing = true;
    this.stopUpkeep?.();
    if (this.child?.connected) {
      const exited = once(this.child, 'exit');
      this.child.disconnect();
      await exited;
    }
    this.sockets.release();
  }

  private async start(): Promise<void> {
    // Making a database takes a second WebAssembly instance, whose memory only a process's end gives back.
    if (!existsSync(this.cluster)) await this.spawn('create');
    await this.serve();
    this.stopUpkeep = scheduleUpkeep(this.connection, this.onTrouble);
  }

  private async serve(): Promise<void> {
    const child = await this.spawn('serve');
    child.once(
      'exit',
      (code, signal) => void this.restart(new Error(`The embedded database stopped (${signal ?? code}).`)),
    );
  }

  private async restart(cause: unknown): Promise<void> {
    if (this.closing) return;
    this.onTrouble(cause);
    await sleep(RESTART_DELAY_MS);
    if (!this.closing) await this.serve().catch((error: unknown) => void this.restart(error));
  }

  private spawn(task: 'create' | 'serve'): Promise<ChildProcess> {
    const child = fork(new URL('database-process.js', import.meta.url), [task, this.cluster, this.sockets.host], {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.child = child;
    return new Promise((resolve, reject) => {
      const fail = (reason: string): void =>
        reject(new Error(`The database in ${this.cluster} did not open: ${reason}`));
      child.once('message', (report: Report) => (report.ready ? resolve(child) : fail(report.reason)));
      child.once('close', (code, signal) => fail(`its process ended (${signal ?? code}).`));
      child.once('error', reject);
    });
  }
}

function clusterIn(dataFolder: string): string {
  return join(dataFolder, 'postgres');
}

async function staysServed(host: string): Promise<boolean> {
  const deadline = Date.now() + CLOSING_PATIENCE_MS;
  while (await isServed(host)) {
    if (Date.now() > deadline) return true;
    await sleep(100);
  }
  return false;
}
