import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';
import { VISITOR_DAYS } from './access/visitors.js';

const INTERVAL_MS = 60 * 60_000;

/** Visitors lose their cookie by then, and with it the only way to these. */
const OLD_VISITORS_CONVERSATIONS = sql`
  DELETE FROM conversations WHERE updated_at < now() - make_interval(days => ${VISITOR_DAYS})
    AND actor_id <> workspace_id
    AND NOT EXISTS (SELECT FROM users WHERE id = actor_id)
    AND NOT EXISTS (SELECT FROM api_keys WHERE id = actor_id)`;

/** Clears away what has expired. Nothing relies on it for refusing: each lookup checks the time itself. */
@Injectable()
export class Expiry implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(INTERVAL_MS, 'remove expired sessions and links', async () => {
      for (const statement of [
        sql`DELETE FROM rate_counters WHERE resets_at < now()`,
        sql`DELETE FROM sessions WHERE expires_at < now()`,
        sql`DELETE FROM sign_in_challenges WHERE expires_at < now()`,
        sql`DELETE FROM account_links WHERE expires_at < now()`,
        sql`DELETE FROM security_events WHERE created_at < now() - interval '1 year'`,
        OLD_VISITORS_CONVERSATIONS,
      ]) {
        await this.database.query(statement);
      }
    });
  }
}
