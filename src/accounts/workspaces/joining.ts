import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Membership } from '#libs/contracts/session';
import type { InvitationPreview } from '#libs/contracts/workspaces';
import { Database } from '#src/platform/database/database';
import type { Actor } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { clientAddress } from '../access/client-address.js';
import { unauthorized } from '../access/key-callers.js';
import { SessionCallers } from '../access/session-callers.js';
import type { Exchange } from '../identity/auth.js';
import { SignIn } from '../identity/sign-in.js';
import { hashPassword, Users } from '../identity/users.js';
import { SecurityLog } from '../security-log/security-log.js';
import { deadLink, hashToken } from '../tokens.js';
import { Workspaces } from './workspaces.js';

interface OpenInvitation extends InvitationPreview {
  hash: string;
  workspaceId: string;
  emailed: boolean;
}

interface Acceptance {
  token: string;
  name?: string;
  password?: string;
}

const refusal = (): Problem => deadLink('Ask whoever invited you to send it again.');

@Injectable()
export class Joining {
  constructor(
    private readonly database: Database,
    private readonly sessions: SessionCallers,
    private readonly signIn: SignIn,
    private readonly users: Users,
    private readonly workspaces: Workspaces,
    private readonly log: SecurityLog,
  ) {}

  async preview(token: string): Promise<InvitationPreview> {
    const { workspaceName, email, role, hasAccount } = await this.require(token);
    return { workspaceName, email, role, hasAccount };
  }

  async accept(http: Exchange, acceptance: Acceptance): Promise<Membership> {
    const invitation = await this.require(acceptance.token);
    await (invitation.hasAccount ? this.withAccount(http, invitation) : this.asNewcomer(http, invitation, acceptance));
    return { id: invitation.workspaceId, name: invitation.workspaceName, role: invitation.role };
  }

  /** The link is no proof of who holds it, since the admin may have seen it too. */
  private async withAccount({ request }: Exchange, invitation: OpenInvitation): Promise<void> {
    const person = (await this.sessions.identify(request))?.person;
    const advice = `This invitation is for ${invitation.email}. Sign in with that address to accept it.`;
    if (!person) throw unauthorized(advice);
    if (person.email !== invitation.email) throw new Problem(403, 'wrong_account', advice);
    await this.database.transaction(async () => {
      await this.join(invitation, person);
      await this.workspaces.switchTo(person, invitation.workspaceId);
    });
  }

  private async asNewcomer(http: Exchange, invitation: OpenInvitation, { name, password }: Acceptance): Promise<void> {
    if (!name || !password) throw Problem.invalid('Give a name and a password for your new account.');
    const { email, emailed } = invitation;
    const user = { name, email, passwordHash: await hashPassword(password), emailVerified: emailed };
    await this.database.transaction(async () => {
      await this.join(invitation, await this.users.create(user, clientAddress(http.request), 'by invitation'));
    });
    await this.signIn.checkPassword(http, email, password);
  }

  private async join({ hash, workspaceId, role }: OpenInvitation, actor: Actor & { userId: string }): Promise<void> {
    const used = await this.database.query(sql`DELETE FROM invitations WHERE hash = ${hash} RETURNING id`);
    if (used.length === 0) throw refusal();
    await this.workspaces.addMember(workspaceId, actor.userId, role);
    await this.log.record('member_joined', actor, { workspaceId }, `Joined as ${role}.`);
  }

  private async require(token: string): Promise<OpenInvitation> {
    const [invitation] = await this.database.query<OpenInvitation>(sql`
      SELECT hash, workspace_id AS "workspaceId", workspaces.name AS "workspaceName", email, role, emailed,
        EXISTS (SELECT FROM users WHERE users.email = invitations.email) AS "hasAccount"
      FROM invitations JOIN workspaces ON workspaces.id = workspace_id
      WHERE hash = ${hashToken(token)} AND expires_at > now()`);
    if (!invitation) throw refusal();
    return invitation;
  }
}
