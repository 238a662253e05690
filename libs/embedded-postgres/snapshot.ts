import { constants, copyFile, mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';

/** A file that was written this recently could be written again within the same tick of a coarse clock. */
const CLOCK_TICK_MS = 2_000;
const PASSES_WHILE_RUNNING = 2;

/**
 * Copies a running database's folder as a power cut would have left it, which the copy recovers from when it is opened.
 * The bulk is copied while the database works. It then waits only for the files that have changed since: having no
 * background processes, it writes nothing while one connection holds its session.
 */
export async function copyRunningCluster(connection: pg.ClientConfig, from: string, to: string): Promise<void> {
  const mirror = new Mirror(from, to);
  for (let pass = 0; pass < PASSES_WHILE_RUNNING; pass++) await mirror.catchUp();

  const client = new pg.Client(connection).on('error', () => {});
  await client.connect();
  try {
    await client.query('BEGIN');
    await mirror.catchUp();
    // This fails if the session was taken away meanwhile, in which case the copy is not to be trusted.
    await client.query('COMMIT');
  } finally {
    await client.end();
  }
}

class Mirror {
  /** The state in which each file was copied, or undefined when it has to be copied again. */
  private readonly copied = new Map<string, string | undefined>();

  constructor(
    private readonly from: string,
    private readonly to: string,
  ) {}

  async catchUp(): Promise<void> {
    const names = await this.listFiles('');
    const present = new Set<string>();
    const hasChanged = async (name: string): Promise<boolean> => {
      const state = await this.stateOf(name);
      return state === undefined || state !== this.copied.get(name);
    };
    const changed = await Promise.all(names.map((name) => hasChanged(name).catch(unlessGone)));
    for (const [index, name] of names.entries()) {
      if (changed[index] === false || (await this.copy(name).catch(unlessGone))) present.add(name);
    }
    for (const name of this.copied.keys()) {
      if (present.has(name)) continue;
      await rm(join(this.to, name), { force: true });
      this.copied.delete(name);
    }
  }

  /** Also makes the folders, since PostgreSQL needs its empty ones too. */
  private async listFiles(folder: string): Promise<string[]> {
    await mkdir(join(this.to, folder), { recursive: true, mode: 0o700 });
    const entries = (await readdir(join(this.from, folder), { withFileTypes: true }).catch(unlessGone)) ?? [];
    const names = entries.map(async (entry) => {
      const name = join(folder, entry.name);
      return entry.isDirectory() ? this.listFiles(name) : [name];
    });
    return (await Promise.all(names)).flat();
  }

  private async copy(name: string): Promise<true> {
    this.copied.set(name, await this.stateOf(name));
    await copyFile(join(this.from, name), join(this.to, name), constants.COPYFILE_FICLONE);
    return true;
  }

  private async stateOf(name: string): Promise<string | undefined> {
    const { ino, size, ctimeMs } = await stat(join(this.from, name));
    return Date.now() - ctimeMs > CLOCK_TICK_MS ? `${ino} ${size} ${ctimeMs}` : undefined;
  }
}

function unlessGone(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}
