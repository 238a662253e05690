import type { Command } from 'commander';
import { localSettings } from '../local-settings.js';
import type { ModelTasks } from '../model-tasks.js';

/** These work on this machine's folder of models, and need no server. */
export function registerModels(program: Command): void {
  const models = program.command('models').description('list, fetch and remove the local models');
  const tasks = async (): Promise<ModelTasks> => new (await import('../model-tasks.js')).ModelTasks(localSettings());

  models
    .command('list', { isDefault: true })
    .description('show each model, and whether it is here')
    .option('--json', 'print the result as JSON')
    .action(async (options: { json?: boolean }) => (await tasks()).list(options));

  models
    .command('pull')
    .description('fetch models now, as for a machine that will have no network')
    .argument('[names...]', 'by default, all that the settings call for')
    .action(async (names: string[]) => (await tasks()).pull(names));

  models
    .command('remove')
    .description('delete models from this machine; a server fetches again those that it needs')
    .argument('[names...]')
    .option('--all', 'every model')
    .action(async (names: string[], options: { all?: boolean }) => (await tasks()).remove(names, options));
}
