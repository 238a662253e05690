import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A real Redis of the test's own. It saves nothing, so stopping it also wipes it. */
export class RedisServer {
  static async start() {
    const redis = new RedisServer();
    redis.port = await freePort();
    redis.url = `redis://127.0.0.1:${redis.port}`;
    await redis.start();
    return redis;
  }

  start() {
    const options = ['--bind', '127.0.0.1', '--port', String(this.port), '--save', '', '--dbfilename', 'none.rdb'];
    this.child = spawn('redis-server', options, { cwd: tmpdir(), stdio: ['ignore', 'pipe', 'inherit'] });
    this.ended = new Promise((resolve) => this.child.once('close', resolve));
    return new Promise((resolve, reject) => {
      this.child.stdout.on('data', (text) => String(text).includes('Ready to accept') && resolve());
      this.child.once('error', reject).once('close', () => reject(new Error('redis-server did not start.')));
    });
  }

  async stop() {
    this.child.kill('SIGKILL');
    await this.ended;
  }
}
