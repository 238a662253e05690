import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, openAsBlob, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import pg from 'pg';
import { ApiClient } from '#libs/contracts/client';
import { ingestionRoutes } from '#libs/contracts/ingestion';
import { itemRoutes } from '#libs/contracts/items';
import { report, seconds } from './measure.js';
import { store } from './models.js';

const CLI = fileURLToPath(new URL('../dist/apps/cli/main.js', import.meta.url));

/** Runs `work` against Earmark on an empty data folder: with its defaults, or on a server that `backup` is restored to. */
export async function withInstance(work, { databaseUrl, backup, settings } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-bench-'));
  const env = {
    PATH: process.env.PATH,
    PORT: '0',
    EARMARK_MODELS_DIR: store.folder,
    HF_HUB_OFFLINE: '1',
    DATABASE_URL: databaseUrl,
    EARMARK_DATA_DIR: folder,
    EARMARK_API_KEY: randomUUID(),
    EARMARK_RATE_LIMIT: '0',
    ...settings,
  };
  try {
    if (backup) report('Restore', await seconds(() => command(env, 'restore', backup)), 's');
    return await serve(env, work);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function command(env, ...args) {
  const { stdout } = await promisify(execFile)(process.execPath, [CLI, ...args], { cwd: env.EARMARK_DATA_DIR, env });
  return stdout.trim();
}

async function serve(env, work) {
  const server = spawn(process.execPath, [CLI, 'serve'], {
    cwd: env.EARMARK_DATA_DIR,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(server, 'exit');
  try {
    const url = await new Promise((resolve, reject) => {
      let said = '';
      server.stderr.on(
        'data',
        (text) => /ready at (\S+)\s/.test((said += text)) && resolve(/ready at (\S+)/.exec(said)[1]),
      );
      server.once('close', () => reject(new Error(`Earmark did not start:\n${said}`)));
    });
    return await work(new Instance(url, env, server.pid));
  } finally {
    server.kill();
    await ended;
  }
}

class Instance extends ApiClient {
  constructor(url, env, pid) {
    super(url, { authorization: `Bearer ${env.EARMARK_API_KEY}` });
    this.env = env;
    this.folder = env.EARMARK_DATA_DIR;
    this.pid = pid;
  }

  command(...args) {
    return command(this.env, ...args);
  }

  async addFile(path) {
    const body = new FormData();
    body.set('file', await openAsBlob(path), basename(path));
    return this.call(ingestionRoutes.add, { body });
  }

  addText(title, text) {
    return this.call(ingestionRoutes.add, { body: { title, text } });
  }

  async isReady({ id }) {
    const item = await this.call(itemRoutes.get, { params: { id } });
    if (item.status === 'failed') throw new Error(`${item.title}: ${item.error.message}`);
    return item.status === 'ready';
  }

  async untilReady(items) {
    for (const item of items) while (!(await this.isReady(item))) await sleep(200);
  }

  /** Until the slow models have read them too, and nothing is left to do. */
  async untilEnriched(items) {
    await this.untilReady(items);
    for (const { id } of items)
      while ((await this.call(itemRoutes.get, { params: { id } })).enriching) await sleep(200);
  }

  async sql(text, values) {
    const client = new pg.Client(this.env.DATABASE_URL ?? { host: join(this.folder, 'run'), user: 'postgres' });
    await client.connect();
    return client
      .query(text, values)
      .then(({ rows }) => rows)
      .finally(() => client.end());
  }

  /** The most memory in use until the items are ready. */
  async peakMegabytes(items) {
    let peak = 0;
    const sampler = setInterval(() => (peak = Math.max(peak, this.megabytes())), 1000);
    await this.untilReady(items).finally(() => clearInterval(sampler));
    return peak;
  }

  /** Over the server and all its descendants, counting shared pages once (proportional set size). Linux only. */
  megabytes(pid = this.pid) {
    try {
      const own = Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024;
      const children = readdirSync(`/proc/${pid}/task`).flatMap(
        (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
      );
      return children.reduce((sum, child) => sum + this.megabytes(child), own);
    } catch (error) {
      if (pid === this.pid) throw error;
      return 0;
    }
  }
}
