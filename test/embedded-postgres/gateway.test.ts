import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { once } from 'node:events';
import pg from 'pg';
import { EmbeddedPostgres } from '#libs/embedded-postgres/embedded-postgres';
import { performUpkeep } from '#libs/embedded-postgres/upkeep';
import { eventually } from '../support/eventually';

const home = mkdtempSync(join(tmpdir(), 'earmark-test-'));
const folder = join(home, 'a folder whose path is far too long for a socket '.repeat(3).trim());
const troubles = [];
let database;
let pool;

async function connect() {
  const client = new pg.Client(database.connection).on('error', () => {});
  await client.connect();
  return client;
}

beforeAll(async () => {
  database = await EmbeddedPostgres.open(folder, { ifRunning: 'refuse', onTrouble: (error) => troubles.push(error) });
  pool = new pg.Pool({ ...database.connection, max: 24 }).on('error', () => {});
  await pool.query('CREATE TABLE notes (id serial PRIMARY KEY, body text NOT NULL)');
});

afterAll(async () => {
  await pool.end();
  await database.close();
  rmSync(home, { recursive: true });
});

test("never gives one connection another's reply", async () => {
  const echo = async (client, token) => (await client.query('SELECT $1::text AS token', [token])).rows[0].token;
  const kinds = [
    echo,
    async (client, token) => (await client.query(`SELECT '${token}' AS token`)).rows[0].token,
    async (client, token) => (await echo(client, token.padEnd(200_000))).trim(),
    (client, token) => client.query('SELECT $1::int', [token]).catch((error) => /"(.*)"/.exec(error.message)[1]),
    async (client, token) => {
      await client.query('BEGIN');
      await client.query("SELECT set_config('earmark.token', $1, true)", [token]);
      const { rows } = await client.query("SELECT current_setting('earmark.token') AS token");
      await client.query('COMMIT');
      return rows[0].token;
    },
    async (client, token) => {
      const { rows } = await client.query({
        text: 'SELECT $1::text AS token FROM generate_series(1, 5)',
        values: [token],
        rows: 2,
      });
      return rows.length === 5 ? rows[4].token : 'too few rows';
    },
  ];
  const tokens = Array.from({ length: 24 }, (_, c) => Array.from({ length: 90 }, (_, n) => `c${c}-q${n}`));

  const replies = await Promise.all(
    tokens.map(async (own, c) => {
      const client = await connect();
      const heard = [];
      for (const [n, token] of own.entries()) heard.push(await kinds[(c + n) % kinds.length](client, token));
      await client.end();
      return heard;
    }),
  );

  expect(replies).toEqual(tokens);
});

test('hides an open transaction from others, and rolls it back when its connection drops', async () => {
  const writer = await connect();
  await writer.query('BEGIN');
  await writer.query("INSERT INTO notes (body) VALUES ('unfinished')");
  const read = pool.query("SELECT * FROM notes WHERE body = 'unfinished'");
  writer.connection.stream.destroy();
  expect((await read).rows).toEqual([]);
});

test('a failed transaction that is abandoned leaves the session usable', async () => {
  const client = await connect();
  await client.query('BEGIN');
  await expect(client.query('SELECT 1 / $1::int', [0])).rejects.toThrow('division by zero');
  await client.end();
  expect((await pool.query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }]);
});

test('sends notifications to the connections that listen, and to no other', async () => {
  const [listener, sender] = [await connect(), await connect()];
  const overheard = [];
  sender.on('notification', (notification) => overheard.push(notification));
  await listener.query('LISTEN news');
  const heard = once(listener, 'notification');
  await sender.query("SELECT pg_notify('news', 'hello')");
  expect((await heard)[0]).toMatchObject({ channel: 'news', payload: 'hello' });
  expect(overheard).toEqual([]);
  await Promise.all([listener.end(), sender.end()]);
});

test('only the owner can reach the socket', () => {
  expect(statSync(join(folder, 'run')).mode & 0o777).toBe(0o700);
});

test('a second instance is refused, and a worker joins the first', async () => {
  const open = (ifRunning) => EmbeddedPostgres.open(folder, { ifRunning, onTrouble() {} });
  await expect(open('refuse')).rejects.toThrow('already using');
  const joined = await open('join');
  expect(joined.pid).toBeUndefined();
  await joined.close();
  expect((await pool.query('SHOW fsync')).rows).toEqual([{ fsync: 'on' }]);
});

test('upkeep clears dead rows', async () => {
  const client = await connect();
  await client.query('CREATE TABLE churn AS SELECT generate_series(1, 5000) AS n');
  await client.query('DELETE FROM churn');
  await eventually(async () => {
    await performUpkeep(client);
    expect((await client.query("SELECT pg_relation_size('churn')::int AS size")).rows).toEqual([{ size: 0 }]);
  });
  await client.end();
});

test('upkeep clears the catalogue of what temporary tables have left', async () => {
  const client = new pg.Client(database.connection);
  await client.connect();
  const columns = Array.from({ length: 100 }, (_, index) => `column${index} int`).join();
  const size = async () => (await client.query("SELECT pg_relation_size('pg_attribute')::int AS size")).rows[0].size;
  const before = await size();
  for (let round = 0; round < 60; round++) await client.query(`CREATE TEMP TABLE brief (${columns}) ON COMMIT DROP`);
  await eventually(async () => {
    await performUpkeep(client);
    expect(await size()).toBeLessThan(before + 200_000);
  });
  await client.end();
});

test('comes back after being killed, with what was committed', async () => {
  await pool.query("INSERT INTO notes (body) VALUES ('committed')");
  process.kill(database.pid, 'SIGKILL');
  await eventually(async () => {
    expect(troubles.map(String)).toContain('Error: The embedded database stopped (SIGKILL).');
    expect((await pool.query('SELECT body FROM notes')).rows).toEqual([{ body: 'committed' }]);
  });
});
