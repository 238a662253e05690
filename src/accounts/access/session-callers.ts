import { Inject, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import sql, { empty } from 'sql-template-tag';
import { GRANTS, type MemberRole } from '#libs/contracts/access';
import { Settings } from '#src/platform/config/settings';
import { Scope } from '#src/platform/database/scope';
import type { Caller, Person } from '#src/platform/http/caller';
import { clientAddress } from './client-address.js';
import { Cookies } from './cookies.js';
import { type Rate, RateLimits } from './rate-limits.js';
import type { WantedWorkspace } from './wanted-workspace.js';

interface SessionRow {
  sessionId: string;
  userId: string;
  email: string;
  isOperator: boolean;
  workspaceId: string | null;
  role: MemberRole | null;
}

export interface SignedIn {
  person: Person;
  /** Absent when they do not belong to the workspace that is wanted, or to any. */
  caller?: Caller;
}

@Injectable()
export class SessionCallers {
  private readonly rate: Rate;

  constructor(
    @Inject(Settings) settings: Settings,
    private readonly cookies: Cookies,
    private readonly rateLimits: RateLimits,
  ) {
    this.rate = { limit: settings.EARMARK_RATE_LIMIT, seconds: 60, of: 'requests' };
  }

  /** Unless another is wanted, the workspace is the one that this session chose, or else that the person last chose. */
  async identify(request: Request, wanted?: WantedWorkspace): Promise<SignedIn | undefined> {
    const token = this.cookies.readSigned(request, 'session_token');
    if (!token) return undefined;
    const row = await this.rateLimits.findAndCount<SessionRow>(
      sql`
        SELECT sessions.id AS "sessionId", users.id AS "userId", email, is_operator AS "isOperator",
          members.workspace_id AS "workspaceId", role, 'user ' || users.id AS bucket
        FROM sessions JOIN users ON users.id = sessions.user_id
        LEFT JOIN members ON members.user_id = users.id ${wanted ? sql`AND members.workspace_id = ${wanted.id}` : empty}
        WHERE token = ${token} AND expires_at > now()
        ORDER BY (members.workspace_id = sessions.workspace_id) IS TRUE DESC, chosen_at DESC LIMIT 1`,
      this.rate,
    );
    if (!row) return undefined;
    const { sessionId, userId, email, isOperator, workspaceId, role } = row;
    const person = { sessionId, userId, email, isOperator, name: email, address: clientAddress(request) };
    if (!workspaceId || !role) return { person };
    return {
      person,
      caller: { scope: new Scope(workspaceId), actorId: userId, permissions: GRANTS.role[role], actor: person },
    };
  }
}
