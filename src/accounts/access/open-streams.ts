import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import type { Caller, Person } from '#src/platform/http/caller';
import { log } from '#src/platform/logging/log';
import { KEY_STATUS } from '../keys/api-keys.js';

const CHECK_INTERVAL_MS = 2_000;

/**
 * Ends a stream once the key, session or membership that opened it is gone. One query on a timer looks at them all,
 * which also notices an expiry and a change made on another server.
 */
@Injectable()
export class OpenStreams {
  private readonly callers = new Map<Response, Caller>();
  private isWatching = false;

  constructor(private readonly database: Database) {}

  watch(response: Response, caller: Caller): void {
    if (response.destroyed) return;
    this.callers.set(response, caller);
    response.once('close', () => this.callers.delete(response));
    if (!this.isWatching) void this.keepChecking();
  }

  private async keepChecking(): Promise<void> {
    this.isWatching = true;
    while (this.callers.size > 0) {
      await sleep(CHECK_INTERVAL_MS, undefined, { ref: false });
      await this.check().catch((error: unknown) => log.debug({ err: error }, 'The open streams could not be checked'));
    }
    this.isWatching = false;
  }

  private async check(): Promise<void> {
    const responses = [...this.callers.keys()];
    for (const { index } of await this.findLapsed([...this.callers.values()])) responses[index]?.end();
  }

  private findLapsed(callers: Caller[]): Promise<{ index: number }[]> {
    const streams = callers.map(({ scope, actorId, actor }, index) => {
      return { index, workspace: scope.workspaceId, actor: actorId, session: (actor as Partial<Person>).sessionId };
    });
    // `EARMARK_API_KEY` has no row, and acts under the id of its workspace.
    return this.database.query(sql`
      SELECT index FROM json_to_recordset(${JSON.stringify(streams)})
        AS stream (index int, workspace uuid, actor uuid, session uuid)
      WHERE NOT EXISTS (SELECT FROM api_keys WHERE id = stream.actor AND ${KEY_STATUS} = 'active')
        AND NOT EXISTS (SELECT FROM workspaces WHERE id = stream.actor)
        AND NOT EXISTS (
          SELECT FROM sessions JOIN members USING (user_id)
          WHERE sessions.id = stream.session AND expires_at > now() AND members.workspace_id = stream.workspace)`);
  }
}
