import type { Command } from 'commander';
import type { OperatorTasks } from '../operator-tasks.js';
import { localSettings } from '../local-settings.js';
import { wholeNumber } from '../options.js';

interface PlanOptions {
  questions?: number;
  audioMinutes?: number;
  storageMb?: number;
  default?: boolean;
}

/** The application is imported on use, so that the commands that only talk to a server start quickly. */
async function run(task: (tasks: OperatorTasks) => Promise<void>): Promise<void> {
  const settings = localSettings();
  const { withOperatorTasks } = await import('../operator-tasks.js');
  await withOperatorTasks(settings, task);
}

export function registerAdmin(program: Command): void {
  const admin = program
    .command('admin')
    .description("the operator's tasks; they go straight to the database, whether or not a server is running");

  admin
    .command('users')
    .description('list all accounts')
    .action(() => run((tasks) => tasks.listUsers()));

  admin
    .command('reset-password <email>')
    .description('print a link with which to choose a new password')
    .option('--remove-totp', 'also turn their authenticator off')
    .action((email: string, options: { removeTotp?: boolean }) => run((tasks) => tasks.resetPassword(email, options)));

  admin
    .command('operator <email>')
    .description('make someone an operator')
    .option('--off', 'take that away')
    .action((email: string, options: { off?: boolean }) => run((tasks) => tasks.setOperator(email, !options.off)));

  admin
    .command('workspaces')
    .description('list all workspaces, with their plans and use')
    .action(() => run((tasks) => tasks.listWorkspaces()));

  admin
    .command('plan <name>')
    .description('create or replace a plan; a limit that is left out is unlimited')
    .option('--questions <count>', 'a month', wholeNumber)
    .option('--audio-minutes <count>', 'a month', wholeNumber)
    .option('--storage-mb <count>', 'at any one time', wholeNumber)
    .option('--default', 'give it to new workspaces')
    .action((name: string, { questions, audioMinutes, storageMb, default: isDefault }: PlanOptions) => {
      const limits = { questions: questions ?? null, audioMinutes: audioMinutes ?? null, storageMb: storageMb ?? null };
      return run((tasks) => tasks.savePlan({ name, limits, isDefault }));
    });

  admin
    .command('assign <workspace> [plan]')
    .description('put a workspace on a plan, or on none')
    .action((workspace: string, plan: string | undefined) => run((tasks) => tasks.assignPlan(workspace, plan)));

  admin
    .command('local-key <workspace>')
    .description('write a new all-scopes key for this command line into the data folder')
    .action((workspace: string) => run((tasks) => tasks.saveLocalKey(workspace)));
}
