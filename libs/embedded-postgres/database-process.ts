// The child process that runs PGlite. Arguments: `create FOLDER`, or `serve FOLDER SOCKET_FOLDER`.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import { join } from 'node:path';
import lockfile from 'proper-lockfile';
import { Gateway } from './gateway.js';
import { createCluster, openSession } from './pglite-session.js';
import { isServed, SOCKET_NAME } from './socket-folder.js';

export type Report = { ready: true } | { ready: false; reason: string };

/**
 * The listening socket is the lock on the database: the kernel frees it however its owner dies. The lock file only
 * keeps two starting processes from both replacing a dead socket.
 */
async function claimSocket(host: string): Promise<Server> {
  const path = join(host, SOCKET_NAME);
  const unlock = await lockfile.lock(path, {
    realpath: false,
    stale: 2_000,
    retries: { retries: 30, maxTimeout: 200, minTimeout: 50 },
  });
  try {
    if (await isServed(host)) throw new Error('another process has it open.');
    rmSync(path, { force: true });
    const server = createServer({ pauseOnConnect: true }).listen(path);
    await once(server, 'listening');
    return server;
  } finally {
    await unlock();
  }
}

async function serve(folder: string, host: string): Promise<void> {
  const server = await claimSocket(host);
  const opening = openSession(folder).then((session) => ({ session, gateway: new Gateway(session) }));
  server.on('connection', (socket) => {
    opening.then(({ gateway }) => gateway.accept(socket)).catch(() => socket.destroy());
  });
  const { session, gateway } = await opening;
  report({ ready: true });

  if (process.connected) await once(process, 'disconnect');
  gateway.close();
  await session.close();
  server.close();
}

function report(message: Report): void {
  if (process.connected) process.send?.(message);
}

// Ctrl-C reaches the whole process group. The parent still needs the database to finish its work, and this process
// stops when the parent lets go of it or dies.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});

const [task, folder = '', host = ''] = process.argv.slice(2);
try {
  if (task === 'create') {
    await createCluster(folder);
    report({ ready: true });
  } else {
    await serve(folder, host);
  }
  process.exit(0);
} catch (error) {
  report({ ready: false, reason: error instanceof Error ? error.message : JSON.stringify(error) });
  process.exit(1);
}
