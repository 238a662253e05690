import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { EmbeddedPostgres } from '#libs/embedded-postgres/embedded-postgres';
import { copyEmptyDatabase } from '../support/empty-database';

const COMMITS = 10;
/** Attaching to a process takes root on most systems. */
const canTrace = process.getuid() === 0 && spawnSync('strace', ['-V']).status === 0;

// A killed process loses nothing that the kernel has cached, so only the system calls can show this.
(canTrace ? test : test.skip)('each commit is synced to the disk before it is answered', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-test-'));
  copyEmptyDatabase(folder);
  const database = await EmbeddedPostgres.open(folder, { ifRunning: 'refuse', onTrouble() {} });
  const client = new pg.Client(database.connection);
  try {
    await client.connect();
    await client.query('CREATE TABLE notes (body text)');
    const trace = join(folder, 'trace');
    const strace = spawn('strace', ['-y', '-e', 'trace=fsync,write', '-o', trace, '-p', String(database.pid)]);
    await once(strace.stderr, 'data');
    for (let count = 0; count < COMMITS; count++) await client.query(`INSERT INTO notes VALUES ('kept')`);
    await client.query('SELECT 1');
    strace.kill();
    await once(strace, 'close');

    const steps = readFileSync(trace, 'utf8').matchAll(/(?<sync>fsync\(\d+<.*\/pg_wal\/)|INSERT 0 1/g);
    const order = [...steps].map(({ groups }) => (groups.sync ? 'sync ' : 'answer ')).join('');
    expect(order).toMatch(new RegExp(`^((sync )+answer ){${COMMITS}}(sync )*$`));
  } finally {
    await client.end();
    await database.close();
    rmSync(folder, { recursive: true });
  }
});
