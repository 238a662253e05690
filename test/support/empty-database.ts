import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DATABASE_PROCESS = fileURLToPath(
  new URL('../../dist/libs/embedded-postgres/database-process.js', import.meta.url),
);
const { dependencies } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const TEMPLATE = join(tmpdir(), `earmark-empty-${process.getuid()}-${dependencies['@electric-sql/pglite']}`);

/** Spares each test server the seconds that making a database takes. The copy is not migrated. */
export function copyEmptyDatabase(dataDir) {
  if (!existsSync(TEMPLATE)) execFileSync(process.execPath, [DATABASE_PROCESS, 'create', TEMPLATE]);
  cpSync(TEMPLATE, join(dataDir, 'postgres'), { recursive: true });
}
