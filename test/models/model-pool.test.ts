import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { getPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ModelPool } from '#libs/models/local/model-pool';

interface ToyModel {
  describe(input: undefined): Promise<{ pid: number; priority: number }>;
  echo(value: string): Promise<string>;
  crash(input: undefined): Promise<never>;
  crashOnce(marker: string): Promise<string>;
}

const entry = new URL('fixtures/toy-model.js', import.meta.url);
let pool: ModelPool<ToyModel>;

beforeEach(() => {
  pool = new ModelPool({ entry, setup: undefined, size: 1, niceness: 3, idleMs: 300 });
});
afterEach(() => pool.close());

const describeProcess = () => pool.run(pool.openLane(), 'describe', undefined);

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test('a short job takes its turn among the tasks of a long one', async () => {
  const order: string[] = [];
  const submit = (names: string[]) => {
    const lane = pool.openLane();
    return names.map(async (name) => order.push(await pool.run(lane, 'echo', name)));
  };
  await Promise.all([...submit(['long 1', 'long 2', 'long 3', 'long 4']), ...submit(['short 1', 'short 2'])]);
  expect(order).toEqual(['long 1', 'short 1', 'long 2', 'short 2', 'long 3', 'long 4']);
});

test('a task survives one crash, and one that always crashes harms no other', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-pool-'));
  expect(await pool.run(pool.openLane(), 'crashOnce', join(folder, 'crashed'))).toBe('recovered');
  rmSync(folder, { recursive: true });
  const crash = pool.run(pool.openLane(), 'crash', undefined);
  const other = pool.run(pool.openLane(), 'echo', 'fine');
  await expect(crash).rejects.toThrow('stopped unexpectedly (SIGKILL)');
  expect(await other).toBe('fine');
});

test('a process runs at a lower priority, stops when idle and starts again when needed', async () => {
  const { pid, priority } = await describeProcess();
  expect(priority).toBe(Math.min(19, getPriority() + 3));
  while (isRunning(pid)) await sleep(50);
  expect((await describeProcess()).pid).not.toBe(pid);
});

test('closing stops the process and refuses further work', async () => {
  const { pid } = await describeProcess();
  await pool.close();
  expect(isRunning(pid)).toBe(false);
  await expect(describeProcess()).rejects.toThrow('closed');
});

test('a process outlives Ctrl-C to its group, but not its parent', async () => {
  const script = `
    const { ModelPool } = await import('#libs/models/local/model-pool');
    const pool = new ModelPool({ entry: new URL('${entry.href}'), size: 1, niceness: 0 });
    const report = async () => console.log((await pool.run(pool.openLane(), 'describe')).pid);
    process.on('SIGINT', report);
    setInterval(() => {}, 1000);
    await report();`;
  const parent = spawn(process.execPath, ['--input-type=module', '-e', script], { detached: true });
  const nextPid = async () => Number(String((await once(parent.stdout, 'data'))[0]));
  try {
    const pid = await nextPid();
    process.kill(-parent.pid!, 'SIGINT');
    expect(await nextPid()).toBe(pid);
  } finally {
    parent.kill('SIGKILL');
  }
  // The model shares its parent's standard error, which closes only when both have gone.
  expect(await once(parent, 'close')).toEqual([null, 'SIGKILL']);
});
