import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';

export const SOCKET_NAME = '.s.PGSQL.5432';
/** macOS allows 104 bytes and Linux 108. */
const LONGEST_SOCKET_PATH = 100;

export interface SocketFolder {
  /** What a PostgreSQL client takes as its host. */
  host: string;
  release(): void;
}

/** The folder that holds the database's socket. Only its owner can enter it, which is all the authentication there is. */
export function openSocketFolder(folder: string): SocketFolder {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  chmodSync(folder, 0o700);
  if (Buffer.byteLength(join(folder, SOCKET_NAME)) <= LONGEST_SOCKET_PATH) return { host: folder, release() {} };
  const shortFolder = mkdtempSync('/tmp/earmark-');
  const host = join(shortFolder, 'run');
  symlinkSync(folder, host);
  return { host, release: () => rmSync(shortFolder, { recursive: true, force: true }) };
}

/** Whether a process is serving the socket. The kernel answers this even while that process is busy. */
export async function isServed(host: string): Promise<boolean> {
  const socket = connect(join(host, SOCKET_NAME));
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code !== 'ENOENT' && code !== 'ECONNREFUSED';
  } finally {
    socket.destroy();
  }
}
