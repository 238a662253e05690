#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { VERSION } from '#src/platform/package';
import { registerRun } from './commands/run.js';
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

for (const register of [registerRun]) register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  else process.exitCode = reportFailure(error);
}
