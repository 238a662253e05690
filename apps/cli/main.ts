#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { VERSION } from '#src/platform/package';
import { registerAdd } from './commands/add.js';
import { registerAdmin } from './commands/admin.js';
import { registerAsk } from './commands/ask.js';
import { registerBackup } from './commands/backup.js';
import { registerBatch } from './commands/batch.js';
import { registerDemo } from './commands/demo.js';
import { registerDoctor } from './commands/doctor.js';
import { registerEval } from './commands/eval.js';
import { registerFollow } from './commands/follow.js';
import { registerKeys } from './commands/keys.js';
import { registerList } from './commands/list.js';
import { registerMcp } from './commands/mcp.js';
import { registerMembers } from './commands/members.js';
import { registerModels } from './commands/models.js';
import { registerReindex } from './commands/reindex.js';
import { registerRun } from './commands/run.js';
import { registerSearch } from './commands/search.js';
import { registerShare } from './commands/share.js';
import { registerSimilar } from './commands/similar.js';
import { registerUsage } from './commands/usage.js';
import { EXIT, reportFailure } from './failure.js';

if (existsSync('.env')) process.loadEnvFile();

// `earmark search … | head` closes the pipe, which is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? EXIT.ok : EXIT.failed),
);

const program = new Command('earmark')
  .description('Ask questions of podcasts and documents.')
  .version(VERSION)
  .showHelpAfterError('Add --help for usage.')
  .exitOverride();

const COMMANDS = {
  'Run:': [registerRun, registerDemo],
  'Fill the library:': [registerAdd, registerBatch, registerFollow, registerList],
  'Query it:': [registerAsk, registerSearch, registerSimilar, registerEval],
  'Share it:': [registerMembers, registerKeys, registerShare, registerUsage, registerMcp],
  'Look after it:': [registerBackup, registerDoctor, registerModels, registerReindex, registerAdmin],
};
for (const [heading, group] of Object.entries(COMMANDS)) {
  for (const register of group) register(program.commandsGroup(heading));
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  else process.exitCode = reportFailure(error);
}
