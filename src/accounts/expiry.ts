import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';

const INTERVAL_MS = 10 * 60_000;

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
      ]) {
        await this.database.query(statement);
      }
    });
  }
}
