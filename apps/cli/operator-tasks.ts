import type { INestApplicationContext } from '@nestjs/common';
import type { z } from 'zod';
import { type Plan, PlanFields, type WorkspaceOverview } from '#libs/contracts/operator';
import type { User } from '#libs/contracts/session';
import { PasswordResets } from '#src/accounts/identity/password-resets';
import { Users } from '#src/accounts/identity/users';
import { PlanAssignments } from '#src/accounts/plan-assignments';
import { COMMAND_LINE } from '#src/accounts/security-log/security-log';
import { FirstWorkspace } from '#src/accounts/workspaces/first-workspace';
import { hasDatabase } from '#src/operations/installation';
import { LocalAccess } from '#src/platform/config/local-access';
import type { Settings } from '#src/platform/config/settings';
import { Problem } from '#src/platform/http/problem';
import { validate } from '#src/platform/http/validate';
import { Role } from '#src/platform/lifecycle/role';
import { startHeadless } from '#src/start';
import { Plans } from '#src/usage/plans';
import { allPages } from './all-pages.js';
import { CommandFailure } from './failure.js';
import { pickOne } from './pick-one.js';
import { printTable } from './table.js';

export async function withOperatorTasks(
  settings: Settings,
  task: (tasks: OperatorTasks) => Promise<void>,
): Promise<void> {
  const folder = settings.EARMARK_DATA_DIR;
  if (!hasDatabase(settings))
    throw new CommandFailure(
      `There is no database in ${folder}. Set EARMARK_DATA_DIR or DATABASE_URL as for the server.`,
    );
  // The log shares standard output with what the command prints.
  const running = await startHeadless({ ...settings, EARMARK_LOG_LEVEL: 'error' }, new Role([]));
  try {
    await task(new OperatorTasks(running.app, new LocalAccess(folder)));
  } catch (error) {
    throw error instanceof Problem ? new CommandFailure(error.message) : error;
  } finally {
    await running.stop();
  }
}

export class OperatorTasks {
  constructor(
    private readonly app: INestApplicationContext,
    private readonly localAccess: LocalAccess,
  ) {}

  async listUsers(): Promise<void> {
    const users = await this.app.get(Users).all();
    printTable(
      ['Email', 'Name', 'Operator', 'Authenticator'],
      users.map((user) => [user.email, user.name, user.isOperator ? 'yes' : null, user.hasTotp ? 'yes' : null]),
    );
  }

  async resetPassword(email: string, { removeTotp }: { removeTotp?: boolean }): Promise<void> {
    const user = await this.findUser(email);
    if (removeTotp) await this.app.get(Users).removeTotp(user, COMMAND_LINE);
    console.error(`Pass this link to ${user.email}. It works once, within an hour.`);
    console.log(await this.app.get(PasswordResets).issue(user, COMMAND_LINE, { emailed: false }));
  }

  async setOperator(email: string, isOperator: boolean): Promise<void> {
    const user = await this.findUser(email);
    await this.app.get(Users).setOperator(user, isOperator, COMMAND_LINE);
    console.error(`${user.email} is ${isOperator ? 'an' : 'not an'} operator.`);
  }

  async listWorkspaces(): Promise<void> {
    const planNames = new Map((await this.plans()).map(({ id, name }) => [id, name]));
    printTable(
      ['Id', 'Name', 'Owner', 'Plan', 'Members', 'Items', 'Questions', 'Minutes', 'MB'],
      (await this.workspaces()).map(({ id, name, owner, planId, memberCount, itemCount, used }) => [
        id,
        name,
        owner,
        planNames.get(planId ?? '') ?? null,
        memberCount,
        itemCount,
        used.questions,
        used.audioMinutes.toFixed(1),
        used.storageMb.toFixed(1),
      ]),
    );
  }

  async savePlan(given: z.input<typeof PlanFields>): Promise<void> {
    const fields = validate(PlanFields, given);
    const existing = (await this.plans()).find(({ name }) => name.toLowerCase() === fields.name.toLowerCase());
    const plans = this.app.get(Plans);
    await (existing ? plans.update(existing.id, fields) : plans.create(fields));
    console.error(existing ? 'Replaced the plan.' : 'Created the plan.');
  }

  async assignPlan(workspace: string, planName: string | undefined): Promise<void> {
    const { id } = await this.findWorkspace(workspace);
    const plan =
      planName === undefined ? undefined : pickOne('plan', planName, await this.plans(), ({ name }) => [name]);
    await this.app.get(PlanAssignments).assign(id, plan?.id ?? null, COMMAND_LINE);
    console.error(plan ? 'The workspace is on that plan.' : 'The workspace has no limits.');
  }

  async saveLocalKey(workspace: string): Promise<void> {
    await this.app.get(FirstWorkspace).saveLocalKey((await this.findWorkspace(workspace)).id, COMMAND_LINE);
    console.error(`Wrote a new key to ${this.localAccess.keyFile}. The one before it works until it is revoked.`);
  }

  private async findUser(email: string): Promise<User> {
    const user = await this.app.get(Users).byEmail(email.trim().toLowerCase());
    if (!user) throw new CommandFailure(`There is no account for ${email}. "earmark admin users" lists them.`);
    return user;
  }

  private async findWorkspace(nameOrId: string): Promise<WorkspaceOverview> {
    return pickOne('workspace', nameOrId, await this.workspaces(), ({ name }) => [name]);
  }

  private workspaces(): Promise<WorkspaceOverview[]> {
    return allPages(
      (query) => this.app.get(Plans).workspaces(query),
      ({ workspaces }) => workspaces,
    );
  }

  private plans(): Promise<Plan[]> {
    return allPages(
      (query) => this.app.get(Plans).list(query),
      ({ plans }) => plans,
    );
  }
}
