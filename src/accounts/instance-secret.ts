import { createHmac, randomBytes } from 'node:crypto';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';

/** One secret for all the servers of an instance, which is why it is kept in the database. */
@Injectable()
export class InstanceSecret implements OnModuleInit {
  value = '';

  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly database: Database,
  ) {}

  async onModuleInit(): Promise<void> {
    this.value = this.settings.EARMARK_SECRET ?? (await this.stored());
  }

  sign(text: string): Buffer {
    return createHmac('sha256', this.value).update(text).digest();
  }

  private async stored(): Promise<string> {
    const [row] = await this.database.query<{ secret: string }>(sql`
      INSERT INTO instance_secret (secret) VALUES (${randomBytes(32).toString('base64url')})
      ON CONFLICT (only_row) DO UPDATE SET secret = instance_secret.secret RETURNING secret`);
    if (!row) throw new Error('The secret was not stored.');
    return row.secret;
  }
}
