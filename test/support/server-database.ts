import { randomBytes } from 'node:crypto';
import pg from 'pg';

async function administer(statement) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** A new, empty database on the PostgreSQL server in `TEST_DATABASE_URL`. */
export async function createServerDatabase() {
  if (!process.env.TEST_DATABASE_URL) throw new Error('Set TEST_DATABASE_URL, or run this under .ci/with-services.');
  const name = `earmark_test_${randomBytes(6).toString('hex')}`;
  await administer(`CREATE DATABASE ${name}`);
  const url = new URL(process.env.TEST_DATABASE_URL);
  url.pathname = name;
  const disconnect = () =>
    administer(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`);
  return {
    url: url.href,
    disconnect,
    async shut() {
      await administer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
      await disconnect();
    },
    reopen: () => administer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`),
    drop: () => administer(`DROP DATABASE ${name} WITH (FORCE)`),
  };
}
