import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MIGRATE = `
  import { readSettings } from '#src/platform/config/settings';
  import { openDatabase } from '#src/platform/database/open-database';
  await (await openDatabase(readSettings(process.env), 'refuse')).close();`;

/** Named after all that decides what is in it. */
function templateFolder() {
  const hash = createHash('sha256').update(readFileSync(join(ROOT, 'package-lock.json')));
  for (const name of readdirSync(join(ROOT, 'migrations'))) hash.update(readFileSync(join(ROOT, 'migrations', name)));
  return join(tmpdir(), `earmark-empty-${process.getuid()}-${hash.digest('hex').slice(0, 12)}`);
}

/** Spares each test server the seconds that making and migrating a database take. */
export function copyEmptyDatabase(dataDir) {
  const template = templateFolder();
  if (!existsSync(template)) {
    const draft = mkdtempSync(`${template}-`);
    execFileSync(process.execPath, ['--input-type=module', '--eval', MIGRATE], {
      cwd: ROOT,
      env: { EARMARK_DATA_DIR: draft },
    });
    try {
      renameSync(join(draft, 'postgres'), template);
    } catch (error) {
      // Another test file may have made it meanwhile.
      if (!existsSync(template)) throw error;
    }
    rmSync(draft, { recursive: true });
  }
  cpSync(template, join(dataDir, 'postgres'), { recursive: true });
}
