import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { CommandFailure, EXIT } from '../failure.js';
import { localSettings } from '../local-settings.js';
import { counted, printable } from '../print.js';

export function registerBackup(program: Command): void {
  program
    .command('backup [path]')
    .description('save the database and the files to one archive, even while Earmark runs')
    .action(backUpTo);

  program
    .command('restore <file>')
    .description('restore a backup into the data folder, or into DATABASE_URL and the configured storage')
    .option('--check', 'only check that the backup is whole, and that this release can restore it')
    .option('--replace', 'delete the library that is there')
    .action(restoreFrom);
}

async function backUpTo(given = '.'): Promise<void> {
  const settings = localSettings();
  const { hasDatabase, withInstallation } = await import('#src/operations/installation');
  const { backUp } = await import('#src/operations/backup/back-up');
  if (!hasDatabase(settings))
    throw new CommandFailure(
      `There is no library in ${settings.EARMARK_DATA_DIR}. Set EARMARK_DATA_DIR or DATABASE_URL.`,
    );

  const path = newArchivePath(given);
  const { items, files, missing } = await withInstallation(settings, (library) => backUp(library, path)).catch(
    explain('No backup was made'),
  );
  for (const { key, title } of missing) console.error(printable(`Missing from the storage: ${key} ("${title}")`));
  console.error(`Backed up ${counted(items, 'item')} and ${counted(files, 'file')}.`);
  console.log(path);
}

function newArchivePath(given: string): string {
  const stamp = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const isFolder = statSync(resolve(given), { throwIfNoEntry: false })?.isDirectory();
  if (!isFolder && given.endsWith('/')) throw new CommandFailure(`There is no folder ${given}.`, EXIT.usage);
  const path = isFolder ? resolve(given, `earmark-${stamp}.tar`) : resolve(given);
  if (existsSync(path)) throw new CommandFailure(`${path} exists already. Give another name, or a folder.`);
  return path;
}

async function restoreFrom(path: string, options: { check?: boolean; replace?: boolean }): Promise<void> {
  const settings = localSettings();
  const { checkBackup } = await import('#src/operations/backup/check-backup');
  const header = await checkBackup(path);
  console.error(printable(`The backup is whole. Earmark ${header.version} made it at ${header.createdAt}.`));
  if (options.check) return;

  const { withInstallation } = await import('#src/operations/installation');
  const { restore } = await import('#src/operations/backup/restore');
  const { reopenAccess } = await import('#src/operations/backup/reopen-access');
  const { items } = await withInstallation(settings, (target) => restore(target, path, header, options)).catch(
    explain('The restore did not finish'),
  );
  console.error(`Restored ${counted(items, 'item')}.`);
  const { setupLink } = await reopenAccess(settings);
  if (setupLink) console.error(`It has no owner yet. With the server running, create one at ${setupLink}`);
}

/** A full disk or a missing folder is the operator's to mend, and needs no stack. */
function explain(outcome: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw error.code ? new CommandFailure(`${outcome}: ${error.message}`) : error;
  };
}
