import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { Api } from './api';
import { copyEmptyDatabase } from './empty-database';
import { RedisServer } from './redis-server';
import { createServerDatabase } from './server-database';

const CLI = fileURLToPath(new URL('../../dist/apps/cli/main.js', import.meta.url));

/** Runs the real command line, away from the developer's own settings. */
export function spawnCli(args, env = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(EARMARK_(?!MODELS_DIR)|OPENAI_|MEILI_|DATABASE_URL|REDIS_URL|PORT$|HOST$)/.test(name),
  );
  const child = spawn(process.execPath, [CLI, ...args], {
    cwd: tmpdir(),
    env: { ...Object.fromEntries(inherited), HF_HUB_OFFLINE: '1', ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const says = (pattern) =>
    new Promise((resolve, reject) => {
      const check = () => pattern.test(output.stderr) && resolve(pattern.exec(output.stderr));
      child.stderr.on('data', check);
      check();
      ended.then(() => reject(new Error(`earmark ${args[0]} ended:\n${output.stderr}${output.stdout}`)), reject);
    });
  const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
  return { child, output, ended, says, stop };
}

export const runCli = (args, env) => spawnCli(args, env).ended;

/** A real `earmark serve` on a free port and a data folder of its own. It is also a client, with an all-scopes key. */
export class Earmark extends Api {
  /** The scaled suite sets `TEST_SCALED`, and so runs the same tests on a `ScaledEarmark`. */
  static async start({ env = {}, args = [], dataDir, scaled = Boolean(process.env.TEST_SCALED) } = {}) {
    const earmark = new (scaled ? ScaledEarmark : Earmark)('', `em_${randomBytes(24).toString('hex')}`);
    earmark.dataDir = dataDir ?? mkdtempSync(join(tmpdir(), 'earmark-test-'));
    earmark.env = {
      PORT: '0',
      EARMARK_DATA_DIR: earmark.dataDir,
      EARMARK_API_KEY: earmark.key,
      EARMARK_RATE_LIMIT: '0',
      EARMARK_ALLOW_PRIVATE_URLS: 'true',
      ...env,
    };
    try {
      await earmark.provide();
      await earmark.serve(args);
      return earmark;
    } catch (error) {
      await earmark.stop();
      throw error;
    }
  }

  /** Every process that has been started, the first server first. */
  processes = [];

  async provide() {
    if (!this.env.DATABASE_URL && !existsSync(join(this.dataDir, 'postgres'))) copyEmptyDatabase(this.dataDir);
  }

  async serve(args = []) {
    this.process = spawnCli(['serve', ...args], this.env);
    this.processes = [this.process];
    [, this.url] = await this.process.says(/ready at (\S+)/);
  }

  /** Stops the server, by SIGKILL for a crash, and starts it again on the same data. */
  async restart({ signal = 'SIGTERM', env = {}, args = [] } = {}) {
    await this.halt(signal);
    Object.assign(this.env, env);
    await this.serve(args);
  }

  async halt(signal) {
    await Promise.all(this.processes.map((process) => process.stop(signal)));
  }

  async stop() {
    await this.halt();
    rmSync(this.dataDir, { recursive: true, force: true });
  }

  /** The server's log so far, parsed. */
  logs() {
    return this.processes
      .flatMap(({ output }) => output.stdout.split('\n'))
      .filter((line) => line.endsWith('}'))
      .map((line) => JSON.parse(line));
  }

  /** Looks into the database, for what the API does not show. */
  async sql(text, values) {
    const { DATABASE_URL } = this.env;
    const client = new pg.Client(DATABASE_URL ?? { host: join(this.dataDir, 'run'), user: 'postgres' });
    await client.connect();
    try {
      return (await client.query(text, values)).rows;
    } finally {
      await client.end();
    }
  }

  cli(...args) {
    return runCli(args, this.env);
  }

  uploadFile(path, fields) {
    return this.upload(basename(path), readFileSync(path), fields);
  }
}

/** Two servers and two workers, started together on real PostgreSQL and Redis. Requests go to the servers in turn. */
class ScaledEarmark extends Earmark {
  requests = 0;

  /** A test that wants the queues on PostgreSQL gives `REDIS_URL: ''`. */
  async provide() {
    this.env.DATABASE_URL ??= (this.database = await createServerDatabase()).url;
    this.env.REDIS_URL ??= (this.redis = await RedisServer.start()).url;
  }

  async serve(args = []) {
    const servers = [this.env.PORT, '0'].map((PORT) => spawnCli(['serve', '--no-worker'], { ...this.env, PORT }));
    const workers = args.includes('--no-worker') ? [] : [1, 2].map(() => spawnCli(['worker'], this.env));
    this.processes = [...servers, ...workers];
    [this.process] = servers;
    const [urls] = await Promise.all([
      Promise.all(servers.map(async (server) => (await server.says(/ready at (\S+)/))[1])),
      ...workers.map((worker) => worker.says(/is working/)),
    ]);
    this.urls = urls;
    [this.url] = urls;
  }

  request(...request) {
    return new Api(this.urls[this.requests++ % this.urls.length], this.key).request(...request);
  }

  async stop() {
    await super.stop();
    await this.redis?.stop();
    await this.database?.drop();
  }
}
