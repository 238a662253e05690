import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import sql from 'sql-template-tag';
import { GRANTS } from '#libs/contracts/access';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import type { Invitation, SentInvitation } from '#libs/contracts/workspaces';
import { Database } from '#src/platform/database/database';
import { paginateSql } from '#src/platform/database/paginate';
import { queryForApi } from '#src/platform/database/query-for-api';
import type { Caller } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { log } from '#src/platform/logging/log';
import { requireHeld } from '../access/delegation.js';
import { type Rate, RateLimits } from '../access/rate-limits.js';
import { Links } from '../links.js';
import { Mailer } from '../mail/mailer.js';
import { invitationMessage } from '../mail/messages.js';
import { Policy } from '../policy.js';
import { SecurityLog } from '../security-log/security-log.js';
import { hashToken, newToken } from '../tokens.js';
import { Workspaces } from './workspaces.js';

type Invitee = Pick<Invitation, 'email' | 'role'>;

const INVITATION = sql`
  id, email, role, expires_at <= now() AS expired, expires_at AS "expiresAt", created_at AS "createdAt"`;
/** Where registration is open, anyone can become an admin and have the operator's mail server write to strangers. */
const EMAILS: Rate = { limit: 200, seconds: 24 * 3600, of: 'invitations were emailed today' };
const UNSENT = "The email could not be sent, so pass the link on yourself. The server's log has the cause.";

/** The admins' side of invitations. `Joining` is the invited person's. */
@Injectable()
export class Invitations {
  constructor(
    private readonly database: Database,
    private readonly policy: Policy,
    private readonly links: Links,
    private readonly mailer: Mailer,
    private readonly rateLimits: RateLimits,
    private readonly workspaces: Workspaces,
    private readonly securityLog: SecurityLog,
  ) {}

  async invite(caller: Caller, invitee: Invitee, request: Request): Promise<SentInvitation> {
    requireHeld(caller, GRANTS.role[invitee.role]);
    const token = newToken();
    const invitation = await this.store(caller, invitee, token);
    const outcome = this.policy.features.email ? await this.email(caller, invitee, token) : { sent: false };
    if (outcome.sent) return { ...invitation, link: null, warning: null };
    return { ...invitation, link: await this.links.to('invite', token, request), warning: outcome.warning ?? null };
  }

  async resend(caller: Caller, id: string, request: Request): Promise<SentInvitation> {
    const [invitee] = await this.database.query<Invitee>(
      sql`SELECT email, role FROM invitations WHERE workspace_id = ${caller.scope.workspaceId} AND id = ${id}`,
    );
    if (!invitee) throw Problem.notFound('invitation');
    return this.invite(caller, invitee, request);
  }

  async list(workspaceId: string, page: PageQuery): Promise<PageInfo & { invitations: Invitation[] }> {
    const invitations = sql`SELECT ${INVITATION} FROM invitations WHERE workspace_id = ${workspaceId}`;
    const order = { key: '"createdAt"', type: 'timestamptz', descending: true } as const;
    const { rows, ...info } = await paginateSql<Invitation>(this.database, invitations, order, page);
    return { invitations: rows, ...info };
  }

  cancel({ scope: { workspaceId }, actor }: Caller, id: string): Promise<void> {
    return this.database.transaction(async () => {
      const [cancelled] = await this.database.query<Invitee>(
        sql`DELETE FROM invitations WHERE workspace_id = ${workspaceId} AND id = ${id} RETURNING email`,
      );
      if (!cancelled) throw Problem.notFound('invitation');
      const detail = `Cancelled the invitation to ${cancelled.email}.`;
      await this.securityLog.record('invitation_cancelled', actor, { workspaceId }, detail);
    });
  }

  private store(
    { scope: { workspaceId }, actor }: Caller,
    { email, role }: Invitee,
    token: string,
  ): Promise<Invitation> {
    return this.database.transaction(async () => {
      const [invitation] = await queryForApi<Invitation>(
        this.database,
        sql`
          INSERT INTO invitations (workspace_id, email, role, hash, emailed, created_by, expires_at)
          SELECT ${workspaceId}, ${email}, ${role}, ${hashToken(token)}, false, ${actor.userId ?? null}, now() + interval '7 days'
          WHERE NOT EXISTS (
            SELECT FROM members JOIN users ON users.id = user_id WHERE workspace_id = ${workspaceId} AND email = ${email})
          ON CONFLICT (workspace_id, email) DO UPDATE SET (role, hash, emailed, created_by, expires_at) =
            (excluded.role, excluded.hash, false, excluded.created_by, excluded.expires_at)
          RETURNING ${INVITATION}`,
      );
      if (!invitation) throw Problem.conflict('already_member', `${email} is a member already.`);
      await this.securityLog.record('invitation_sent', actor, { workspaceId }, `Invited ${email} as ${role}.`);
      return invitation;
    });
  }

  private async email(
    { scope: { workspaceId }, actorId, actor }: Caller,
    { email, role }: Invitee,
    token: string,
  ): Promise<{ sent: boolean; warning?: string }> {
    const { name: workspace } = await this.workspaces.require(workspaceId);
    const from = actor.userId === actorId ? actor.name : 'An admin';
    const link = await this.links.to('invite', token);
    try {
      await this.rateLimits.count(`invitations ${workspaceId}`, EMAILS);
      await this.mailer.send(email, invitationMessage({ from, workspace, role, link }));
    } catch (error) {
      log.warn({ err: error }, 'An invitation could not be emailed');
      return {
        sent: false,
        warning: error instanceof Problem ? `${error.message} Or pass the link on yourself.` : UNSENT,
      };
    }
    await this.database.query(sql`UPDATE invitations SET emailed = true WHERE hash = ${hashToken(token)}`);
    return { sent: true };
  }
}
