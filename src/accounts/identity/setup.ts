import { Injectable } from '@nestjs/common';
import type { SetupRequest } from '#libs/contracts/session';
import { Database } from '#src/platform/database/database';
import type { Problem } from '#src/platform/http/problem';
import { InstanceSecret } from '../instance-secret.js';
import { Links } from '../links.js';
import { deadLink, sameToken } from '../tokens.js';
import { FirstWorkspace } from '../workspaces/first-workspace.js';
import { Workspaces } from '../workspaces/workspaces.js';
import { hashPassword, Users } from './users.js';

const refusal = (): Problem => deadLink('Until it has an owner, Earmark prints its set-up link each time it starts.');

/** The link that creates the first owner. It derives from the instance's secret, so every server prints the same one. */
@Injectable()
export class Setup {
  constructor(
    private readonly database: Database,
    private readonly secret: InstanceSecret,
    private readonly links: Links,
    private readonly users: Users,
    private readonly firstWorkspace: FirstWorkspace,
    private readonly workspaces: Workspaces,
  ) {}

  /** Undefined once it has been used. */
  async link(): Promise<string | undefined> {
    return (await this.users.hasOperator()) ? undefined : this.links.to('setup', this.token());
  }

  async complete({ token, name, email, password, workspaceName }: SetupRequest, address: string): Promise<void> {
    if (!sameToken(token, this.token()) || (await this.users.hasOperator())) throw refusal();
    const passwordHash = await hashPassword(password);
    await this.database.transaction(async () => {
      await this.users.lockOperators();
      if (await this.users.hasOperator()) throw refusal();
      const user = { name, email, passwordHash, emailVerified: false, isOperator: true };
      const { userId } = await this.users.create(user, address, 'with the set-up link');
      const workspaceId = await this.firstWorkspace.ensure();
      await this.workspaces.addMember(workspaceId, userId, 'owner');
      if (workspaceName) await this.workspaces.rename(workspaceId, workspaceName);
    });
  }

  private token(): string {
    return this.secret.sign('the set-up link').toString('hex', 0, 16);
  }
}
