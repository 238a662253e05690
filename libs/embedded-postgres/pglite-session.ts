import { closeSync, existsSync, fsyncSync, openSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Extension, PGlite } from '@electric-sql/pglite';
import { vector } from '@electric-sql/pglite-pgvector';
import type { Session } from './gateway.js';

/** The pinned PGlite's major version. Another major cannot read this one's files, so a change needs an upgrade path. */
const POSTGRES_MAJOR = '19';

const SETTINGS = {
  // Every connection shares the session, so its path covers both our tables and BullMQ's.
  search_path: 'public,bullmq',
  // The default, fdatasync, does nothing under Emscripten.
  wal_sync_method: 'fsync',
  shared_buffers: '256MB',
  work_mem: '32MB',
  random_page_cost: '1.1',
  // ANALYZE stops every other query while it runs, so it takes a small sample.
  default_statistics_target: '10',
};

interface NodeFileSystem {
  stream_ops: { fsync?: (stream: { nfd?: number }) => number };
}

/** Emscripten's view of the disk has no fsync, which would leave a commit in the operating system's cache. */
const durableFiles: Extension = {
  name: 'durable-files',
  setup(_database: unknown, options: { preRun?: unknown[] }) {
    const addFsync = ({ NODEFS }: { NODEFS: NodeFileSystem }): void => {
      NODEFS.stream_ops.fsync = ({ nfd }) => {
        if (nfd !== undefined) fsyncSync(nfd);
        return 0;
      };
    };
    return Promise.resolve({ emscriptenOpts: { ...options, preRun: [...(options.preRun ?? []), addFsync] } });
  },
};

function syncPath(path: string): void {
  const descriptor = openSync(path, 'r');
  fsyncSync(descriptor);
  closeSync(descriptor);
}

/** Makes an empty database beside `folder` and then renames it, so that a crash cannot leave half of one. */
export async function createCluster(folder: string): Promise<void> {
  const draft = `${folder}.new-${process.pid}`;
  await (await PGlite.create(draft)).close();
  for (const name of readdirSync(draft, { recursive: true, encoding: 'utf8' })) syncPath(join(draft, name));
  if (existsSync(folder)) return rmSync(draft, { recursive: true });
  renameSync(draft, folder);
  syncPath(dirname(folder));
}

export async function openSession(folder: string): Promise<Session & { close(): Promise<void> }> {
  const major = readFileSync(join(folder, 'PG_VERSION'), 'utf8').trim();
  if (major !== POSTGRES_MAJOR) {
    throw new Error(`${folder} holds a PostgreSQL ${major} database, and this release runs ${POSTGRES_MAJOR}.`);
  }
  const database = await PGlite.create(folder, {
    extensions: { vector, durableFiles },
    startParams: [
      ...PGlite.defaultStartParams.filter((parameter) => parameter !== '-F'),
      ...Object.entries(SETTINGS).flatMap(([name, value]) => ['-c', `${name}=${value}`]),
    ],
  });
  return {
    serverVersion: `${major}.0`,
    execute(messages) {
      // The streaming call runs to its end before it first yields, and unlike `execProtocolRaw` it does not parse
      // and keep each reply. Its chunks are views of WebAssembly memory, hence the copy.
      const chunks: Buffer[] = [];
      void database.execProtocolRawStream(messages, {
        syncToFs: false,
        onRawData: (chunk) => chunks.push(Buffer.from(chunk)),
      });
      return Buffer.concat(chunks);
    },
    close: () => database.close(),
  };
}
