import { setTimeout as sleep } from 'node:timers/promises';
import { Earmark, spawnCli } from '../support/earmark';
import { eventually } from '../support/eventually';
import { OpenAiStandIn } from '../support/openai-stand-in';
import { RedisServer } from '../support/redis-server';
import { createServerDatabase } from '../support/server-database';
import { descendantsOf } from './processes';
import { SmallDisk } from './small-disk';

const OUTAGE_MS = 3_000;

/** A server, a worker and all that they depend on, with the ways in which each can fail. */
export class Rig {
  /** Every process that a server or a worker was seen to have started. */
  offspring = [];
  output = [];

  /** With `services`: Redis, hosted models and, if `TEST_DATABASE_URL` names one, a PostgreSQL server. */
  async start({ services }) {
    const env = { EARMARK_THREADS: '1', ...(services && (await this.startServices())) };
    this.disk = SmallDisk.isPossible ? new SmallDisk() : undefined;
    this.earmark = await Earmark.start({ env, args: ['--no-worker'], dataDir: this.disk?.folder, scaled: false });
    await this.startWorker();
  }

  async startServices() {
    this.redis = await RedisServer.start();
    this.provider = await OpenAiStandIn.start();
    // A part that was cut differently, lost or doubled then shows in the text.
    this.provider.transcribe = ({ bytes, seconds }) => [`This part has ${bytes} bytes and lasts ${seconds} seconds.`];
    this.database = process.env.TEST_DATABASE_URL ? await createServerDatabase() : undefined;
    const hosted = ['EARMARK_EMBEDDER', 'EARMARK_TRANSCRIBER'].flatMap((name) => [
      [name, 'openai'],
      [`${name}_BASE_URL`, this.provider.url],
      [`${name}_API_KEY`, this.provider.apiKey],
    ]);
    return { REDIS_URL: this.redis.url, DATABASE_URL: this.database?.url, ...Object.fromEntries(hosted) };
  }

  async startWorker() {
    this.worker = spawnCli(['worker'], this.earmark.env);
    await this.worker.says(/is working/);
  }

  get kills() {
    return {
      'kill the server': async () => {
        this.remember(this.earmark.process);
        await this.earmark.restart({ signal: 'SIGKILL', args: ['--no-worker'] });
      },
      'kill the worker': async () => {
        this.remember(this.worker);
        await this.worker.stop('SIGKILL');
        await this.startWorker();
      },
      'kill the database': () => (this.database ? this.cutOffDatabase() : this.killEmbeddedDatabase()),
    };
  }

  get outages() {
    const lasting = (begin, end) => async () => {
      await begin();
      await sleep(OUTAGE_MS);
      await end();
    };
    const { redis, provider, disk } = this;
    const fail = (fault) =>
      lasting(
        () => (provider.outage = fault),
        () => (provider.outage = undefined),
      );
    return {
      ...(redis && { 'stop and wipe Redis': lasting(redis.stop.bind(redis), redis.start.bind(redis)) }),
      ...(provider && { 'fail the provider': fail({ status: 503 }), 'cut the provider off': fail('disconnect') }),
      ...(disk && { 'fill the disk': lasting(disk.fill.bind(disk), disk.free.bind(disk)) }),
    };
  }

  /** The server may be anybody's, so it is only made to drop and refuse this database's connections. */
  async cutOffDatabase() {
    await this.database.shut();
    await sleep(OUTAGE_MS / 3);
    await this.database.reopen();
  }

  async killEmbeddedDatabase() {
    const started = descendantsOf(this.earmark.process.child.pid);
    process.kill(started.find(({ command }) => command.includes('database-process.js')).pid, 'SIGKILL');
    await sleep(OUTAGE_MS / 3);
  }

  /** Nothing restarts a process that was not killed, so one that dies of another's fault fails the run. */
  async recovered() {
    await eventually(async () => {
      if (this.casualties().length === 0) expect(await this.health()).toMatchObject({ status: 'ok' });
    });
    expect(this.casualties()).toEqual([]);
  }

  async health() {
    return (await fetch(`${this.earmark.url}/health`)).json();
  }

  casualties() {
    const dead = [this.earmark.process, this.worker].filter(({ child }) => child.exitCode !== null);
    return dead.map(({ output }) => output.stderr);
  }

  remember({ child, output }) {
    this.offspring.push(...descendantsOf(child.pid));
    this.output.push(output);
  }

  async stop() {
    for (const running of [this.worker, this.earmark?.process]) if (running) this.remember(running);
    await this.worker?.stop();
    await this.earmark?.stop();
    await Promise.all([this.redis?.stop(), this.provider?.close(), this.database?.drop()]);
    this.disk?.remove();
  }
}
