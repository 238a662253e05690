import { createHmac, randomBytes } from 'node:crypto';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import { Notifications } from '#src/platform/database/notifications';
import { log } from '#src/platform/logging/log';

const TOPIC = 'secret';

/** Has every running process read the secret again, once the transaction that replaced it has committed. */
export async function announceNewSecret(database: Database): Promise<void> {
  await database.query(sql`SELECT pg_notify('earmark', ${JSON.stringify({ topic: TOPIC })})`);
}

/** One secret for all the servers of an instance, which is why it is kept in the database. */
@Injectable()
export class InstanceSecret implements OnModuleInit {
  value = '';

  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly database: Database,
    private readonly notifications: Notifications,
  ) {}

  async onModuleInit(): Promise<void> {
    const reload = (): void =>
      void this.load().catch((error: unknown) => log.warn({ err: error }, 'The secret could not be read again'));
    this.notifications.subscribe(TOPIC, reload, reload);
    await this.load();
  }

  sign(text: string): Buffer {
    return createHmac('sha256', this.value).update(text).digest();
  }

  private async load(): Promise<void> {
    this.value = this.settings.EARMARK_SECRET ?? (await this.stored());
  }

  private async stored(): Promise<string> {
    const [row] = await this.database.query<{ secret: string }>(sql`
      INSERT INTO instance_secret (secret) VALUES (${randomBytes(32).toString('base64url')})
      ON CONFLICT (only_row) DO UPDATE SET secret = instance_secret.secret RETURNING secret`);
    if (!row) throw new Error('The secret was not stored.');
    return row.secret;
  }
}
