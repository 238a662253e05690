import type { Command } from 'commander';
import { localSettings } from '../local-settings.js';

/** The application is imported on use, so that the commands that only talk to a server start quickly. */
export function registerRun(program: Command): void {
  program
    .command('serve')
    .description('run the server, which also processes the queues')
    .option('--no-worker', 'leave the queues to `earmark worker`')
    .action(async (options: { worker: boolean }) => {
      const settings = localSettings();
      const { serve } = await import('../../server/serve.js');
      await serve(settings, options);
    });

  program
    .command('worker')
    .description('process the queues, without serving HTTP')
    .option('--queues <names>', 'only these queues, separated by commas', (names) =>
      names.split(',').map((name) => name.trim()),
    )
    .action(async (options: { queues?: string[] }) => {
      const settings = localSettings();
      const { work } = await import('../../worker/work.js');
      await work(settings, options);
    });
}
