import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { log } from '#src/platform/logging/log';

const FLUSH_DELAY_MS = 5_000;

/** Counts each key's requests in memory and writes them in batches, so that no request waits for a commit. */
@Injectable()
export class KeyUse implements BeforeApplicationShutdown {
  private unwritten = new Map<string, { count: number; at: Date }>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly database: Database) {}

  note(keyId: string, count = 1): void {
    this.unwritten.set(keyId, { count: (this.unwritten.get(keyId)?.count ?? 0) + count, at: new Date() });
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_DELAY_MS).unref();
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.flush();
  }

  async flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const uses = [...this.unwritten].map(([id, use]) => ({ id, ...use }));
    this.unwritten = new Map();
    if (uses.length === 0) return;
    try {
      await this.database.query(sql`
        UPDATE api_keys SET request_count = request_count + use.count, last_used_at = greatest(last_used_at, use.at)
        FROM json_to_recordset(${JSON.stringify(uses)}) AS use (id uuid, count int, at timestamptz)
        WHERE api_keys.id = use.id`);
    } catch (error) {
      log.warn({ err: error }, 'The use of keys could not be recorded yet');
      for (const { id, count } of uses) this.note(id, count);
    }
  }
}
