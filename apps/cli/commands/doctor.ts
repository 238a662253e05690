import type { Command } from 'commander';
import type { Finding } from '#src/operations/doctor/finding';
import { EXIT } from '../failure.js';
import { localSettings } from '../local-settings.js';
import { printable, printJson, style } from '../print.js';

const COLOURS = { ok: 'green', warning: 'yellow', failed: 'red' } as const;

export function registerDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check ffmpeg, the models, the services and the stored files')
    .option('--remove-orphans', 'delete stored files that belong to nothing')
    .option('--json', 'print the result as JSON')
    .action(async (options: { removeOrphans?: boolean; json?: boolean }) => {
      const settings = localSettings();
      const { diagnose } = await import('#src/operations/doctor/doctor');
      const findings: Finding[] = [];
      for await (const finding of diagnose(settings, options)) {
        findings.push(finding);
        if (!options.json) print(finding);
      }
      if (options.json) printJson({ findings });
      if (findings.some(({ status }) => status === 'failed')) process.exitCode = EXIT.failed;
    });
}

function print({ status, check, detail }: Finding): void {
  console.log(`${style(COLOURS[status], status.padEnd(8))} ${check.padEnd(15)} ${printable(detail)}`);
}
