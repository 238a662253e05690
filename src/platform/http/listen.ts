import { once } from 'node:events';
import type { Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { Settings } from '../config/settings.js';
import { StartupError } from '../startup-error.js';

const SILENT_CONNECTION_LIMIT_MS = 10 * 60_000;
/** Longer than the minute for which load balancers commonly keep a connection, so that they close it first. */
const KEEP_ALIVE_MS = 65_000;

/** Returns the address at which this machine reaches the server. */
export async function listen(server: Server, { HOST, PORT }: Settings): Promise<string> {
  // A large upload on a slow line takes as long as it takes. Only silence ends it.
  server.requestTimeout = 0;
  server.timeout = SILENT_CONNECTION_LIMIT_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  await once(server.listen(PORT, HOST), 'listening').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'EADDRINUSE')
      throw new StartupError(`Port ${PORT} is in use. Stop what is using it, or set PORT to another.`);
    if (error.code === 'EACCES')
      throw new StartupError(`This user may not listen on port ${PORT}. Set PORT to 1024 or above.`);
    throw new StartupError(`Could not listen on ${HOST} (${error.code}). Set HOST to an address of this machine.`);
  });
  const host = HOST === '0.0.0.0' || HOST === '::' ? '127.0.0.1' : HOST;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
