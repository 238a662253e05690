import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { open, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { ExtractorPool, type PoolSettings } from '#libs/extract/extractor-pool';
import { useReader } from '../support/documents';

const { save } = useReader();
const TEXT = { format: 'text' };
const HELLO = { segments: [{ text: 'Hello' }] };

let pool: ExtractorPool | undefined;
const startPool = (settings?: Partial<PoolSettings>): ExtractorPool => (pool = new ExtractorPool(settings));
afterEach(() => pool?.close());

/** A named pipe: reading it hangs until someone writes to it. */
function endlessFile(): string {
  const path = `${save('')}.pipe`;
  execFileSync('mkfifo', [path]);
  return path;
}

function parsersOf(parent = process.pid): string[] {
  return (
    spawnSync('pgrep', ['-f', `child.js ."parentPid":${parent},`])
      .stdout.toString()
      .match(/\d+/g) ?? []
  );
}

async function expectNoParsers(parent?: number): Promise<void> {
  for (let tries = 0; tries < 200 && parsersOf(parent).length > 0; tries += 1) await sleep(50);
  expect(parsersOf(parent)).toEqual([]);
}

it('shares a few processes among many files, and lets them go when idle', async () => {
  const shared = startPool({ idleMs: 500, slowAfterMs: 60_000 });
  const words = Array.from({ length: 100 }, (_, index) => `word${index}`);
  const results = await Promise.all(words.map((word) => shared.extract(save(word), TEXT)));
  expect(results.map(({ segments }) => segments[0]?.text)).toEqual(words);
  expect(parsersOf().length).toBeLessThanOrEqual(2);
  await expectNoParsers();
});

it('stops a parser that hangs', async () => {
  const stalling = startPool({ stallSeconds: 2 });
  await expect(stalling.extract(endlessFile(), TEXT)).rejects.toThrow(/no progress for 2 seconds/);
  await expectNoParsers();
});

it('stops a parser that eats memory, and goes on', async () => {
  const small = startPool({ memoryBytes: 150 * 2 ** 20 });
  const failure = { code: 'too_large', message: expect.stringMatching(/150 MB of memory/) };
  await expect(small.extract(save('- a\n'.repeat(3e6)), { format: 'markdown' })).rejects.toMatchObject(failure);
  expect(await small.extract(save('Hello'), TEXT)).toMatchObject(HELLO);
});

it('lets a short file pass slow ones, and stops those on abort', async () => {
  const busy = startPool({ lanes: 1, slowAfterMs: 50 });
  const cancel = new AbortController();
  const slow = Promise.allSettled([1, 2].map(() => busy.extract(endlessFile(), { ...TEXT, signal: cancel.signal })));
  expect(await busy.extract(save('Hello'), TEXT)).toMatchObject(HELLO);
  cancel.abort('cancelled');
  expect(await slow).toEqual(Array(2).fill({ status: 'rejected', reason: 'cancelled' }));
});

it('rejects running and waiting files on close, without blaming them', async () => {
  const closing = startPool({ lanes: 1 });
  const results = Promise.allSettled([closing.extract(endlessFile(), TEXT), closing.extract(save('Hello'), TEXT)]);
  await sleep(10);
  await closing.close();
  expect(await results).toMatchObject(
    Array(2).fill({ reason: { name: 'Error', message: expect.stringMatching(/closed/) } }),
  );
});

describe('under a server', () => {
  function startServer(path: string) {
    const script = `import { ExtractorPool } from '#libs/extract/extractor-pool';
      process.on('SIGINT', () => {});
      const pool = new ExtractorPool();
      console.log((await pool.extract(process.argv[1], { format: 'text' })).segments[0].text);
      await pool.close();`;
    return spawn(process.execPath, ['--input-type=module', '-e', script, path], { detached: true });
  }

  it('dies with a server that is killed', async () => {
    const path = endlessFile();
    const server = startServer(path);
    const writer = await open(path, 'w');
    expect(parsersOf(server.pid)).toHaveLength(1);
    server.kill('SIGKILL');
    await expectNoParsers(server.pid);
    await writer.close();
  });

  it('finishes its file after Ctrl-C', async () => {
    const path = endlessFile();
    const server = startServer(path);
    const writer = await open(path, 'w');
    process.kill(-Number(server.pid), 'SIGINT');
    await writeFile(writer, 'Hello');
    await writer.close();
    expect(String(await once(server.stdout, 'data'))).toBe('Hello\n');
  });
});
