import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { BrowserSession } from '#libs/contracts/account';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import type { SessionState } from '#libs/contracts/session';
import { Database } from '#src/platform/database/database';
import { paginateSql } from '#src/platform/database/paginate';
import type { Person } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { SessionCallers } from '../access/session-callers.js';
import { Policy } from '../policy.js';
import { SecurityLog } from '../security-log/security-log.js';
import { Workspaces } from '../workspaces/workspaces.js';
import { Auth, type Exchange } from './auth.js';
import { Users } from './users.js';

@Injectable()
export class Sessions {
  constructor(
    private readonly database: Database,
    private readonly auth: Auth,
    private readonly callers: SessionCallers,
    private readonly policy: Policy,
    private readonly users: Users,
    private readonly workspaces: Workspaces,
    private readonly log: SecurityLog,
  ) {}

  async state(http: Exchange): Promise<SessionState> {
    const instance = { setupRequired: !(await this.users.hasOperator()), features: this.policy.features };
    const signedIn = await this.callers.identify(http.request);
    if (!signedIn) return { ...instance, user: null, workspaces: [], workspaceId: null, canCreateWorkspace: false };

    const { person, caller } = signedIn;
    const workspaceId = caller?.scope.workspaceId ?? null;
    await this.auth.call(http, (api, context) => api.getSession(context));
    // From now on, a switch on another device does not move this session.
    await this.database.query(sql`
      UPDATE sessions SET workspace_id = ${workspaceId}
      WHERE id = ${person.sessionId} AND workspace_id IS NULL AND ${workspaceId !== null}`);
    return {
      ...instance,
      user: (await this.users.byId(person.userId)) ?? null,
      workspaces: await this.workspaces.of(person.userId),
      workspaceId,
      canCreateWorkspace: await this.workspaces.mayCreate(person),
    };
  }

  async list({ userId, sessionId }: Person, page: PageQuery): Promise<PageInfo & { sessions: BrowserSession[] }> {
    const sessions = sql`
      SELECT id, id = ${sessionId} AS current, host(nullif(ip_address, '')::inet) AS address,
        nullif(user_agent, '') AS "userAgent",
        created_at AS "createdAt", updated_at AS "lastSeenAt"
      FROM sessions WHERE user_id = ${userId} AND expires_at > now()`;
    const order = { key: '"createdAt"', type: 'timestamptz', descending: true } as const;
    const { rows, ...info } = await paginateSql<BrowserSession>(this.database, sessions, order, page);
    return { sessions: rows, ...info };
  }

  revoke(person: Person, id: string): Promise<void> {
    return this.database.transaction(async () => {
      const ended = await this.database.query(
        sql`DELETE FROM sessions WHERE user_id = ${person.userId} AND id = ${id} RETURNING id`,
      );
      if (ended.length === 0) throw Problem.notFound('session');
      await this.log.recordOwn('session_revoked', person, 'Ended a session.');
    });
  }

  revokeOthers(person: Person): Promise<void> {
    return this.database.transaction(async () => {
      await this.endAll(person.userId, person.sessionId);
      await this.log.recordOwn('session_revoked', person, 'Ended all other sessions.');
    });
  }

  /** Sign-ins that are waiting for their second factor end too. */
  async endAll(userId: string, exceptId?: string): Promise<void> {
    await this.database.query(
      sql`DELETE FROM sessions WHERE user_id = ${userId} AND id IS DISTINCT FROM ${exceptId ?? null}`,
    );
    await this.database.query(sql`DELETE FROM sign_in_challenges WHERE value = ${userId}`);
  }
}
