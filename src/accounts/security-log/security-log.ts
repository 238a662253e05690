import { Injectable } from '@nestjs/common';
import sql, { empty, type Sql } from 'sql-template-tag';
import type { SecurityEvent, SecurityEventType, SecurityLogPage, SecurityLogQuery } from '#libs/contracts/security-log';
import { Database } from '#src/platform/database/database';
import { paginateSql } from '#src/platform/database/paginate';
import type { Actor } from '#src/platform/http/caller';

/** Whose logs an event is in, besides the operator's. */
interface Concerns {
  workspaceId?: string;
  userId?: string;
}

export const COMMAND_LINE: Actor = { name: "The operator's command line" };

@Injectable()
export class SecurityLog {
  constructor(private readonly database: Database) {}

  /** Call it inside the transaction of the change, so that neither is kept without the other. */
  async record(
    type: SecurityEventType,
    actor: Actor,
    { workspaceId, userId }: Concerns,
    detail: string,
  ): Promise<void> {
    await this.database.query(sql`
      INSERT INTO security_events (workspace_id, user_id, type, actor, detail, address)
      VALUES (${workspaceId ?? null}, ${userId ?? null}, ${type}, ${actor.name}, ${detail}, ${actor.address ?? null})`);
  }

  /** For what someone does to their own account. */
  recordOwn(type: SecurityEventType, actor: Actor, detail: string): Promise<void> {
    return this.record(type, actor, { userId: actor.userId }, detail);
  }

  ofAccount(userId: string, query: SecurityLogQuery): Promise<SecurityLogPage> {
    return this.list(sql`user_id = ${userId} AND workspace_id IS NULL`, query);
  }

  /** Members' sign-ins are shown only from the time they joined. */
  ofWorkspace(workspaceId: string, query: SecurityLogQuery): Promise<SecurityLogPage> {
    const own = sql`
      SELECT id FROM security_events WHERE workspace_id = ${workspaceId}
      UNION ALL
      SELECT id FROM members JOIN security_events USING (user_id)
      WHERE members.workspace_id = ${workspaceId} AND type IN ('signed_in', 'sign_in_failed') AND created_at >= joined_at`;
    return this.list(sql`id IN (${own})`, query);
  }

  ofInstance(query: SecurityLogQuery): Promise<SecurityLogPage> {
    return this.list(sql`true`, query);
  }

  private async list(condition: Sql, { type, ...page }: SecurityLogQuery): Promise<SecurityLogPage> {
    const events = sql`
      SELECT id, type, actor, detail, address, created_at AS at FROM security_events
      WHERE ${condition} ${type ? sql`AND type = ${type}` : empty}`;
    const order = { key: 'at', type: 'timestamptz', descending: true } as const;
    const { rows, ...info } = await paginateSql<SecurityEvent>(this.database, events, order, page);
    return { events: rows, ...info };
  }
}
