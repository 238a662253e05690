import { randomUUID } from 'node:crypto';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import sql from 'sql-template-tag';
import { SCOPES } from '#libs/contracts/access';
import { LocalAccess } from '#src/platform/config/local-access';
import { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import type { Actor } from '#src/platform/http/caller';
import { ApiKeys } from '../keys/api-keys.js';
import { DEFAULT_WORKSPACE_NAME } from './workspaces.js';

/**
 * The first start makes a workspace, and a key for the command line on this machine. The workspace is marked, not found
 * by its age, so that if it is deleted `EARMARK_API_KEY` does not pass to somebody else's.
 */
@Injectable()
export class FirstWorkspace implements OnModuleInit {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly database: Database,
    private readonly keys: ApiKeys,
  ) {}

  async onModuleInit(): Promise<void> {
    const any = await this.database.query(sql`SELECT 1 FROM workspaces LIMIT 1`);
    if (any.length === 0 || this.settings.EARMARK_API_KEY) await this.ensure();
  }

  /** Returns its id. */
  ensure(): Promise<string> {
    return this.database.transaction(async () => {
      await this.database.query(sql`SELECT pg_advisory_xact_lock(hashtext('first workspace'))`);
      const [existing] = await this.database.query<{ id: string }>(sql`SELECT id FROM workspaces WHERE is_first`);
      if (existing) return existing.id;
      const id = randomUUID();
      await this.database.query(
        sql`INSERT INTO workspaces (id, name, is_first) VALUES (${id}, ${DEFAULT_WORKSPACE_NAME}, true)`,
      );
      await this.database.query(sql`
        INSERT INTO members (user_id, workspace_id, role)
        SELECT id, ${id}, 'owner' FROM users WHERE is_operator ORDER BY created_at LIMIT 1`);
      await this.saveLocalKey(id, { name: 'The first start' });
      return id;
    });
  }

  async saveLocalKey(workspaceId: string, actor: Actor): Promise<void> {
    const fields = { name: 'Local command line', scopes: [...SCOPES], allowedAddresses: [] };
    const { key } = await this.keys.create(workspaceId, fields, actor);
    await new LocalAccess(this.settings.EARMARK_DATA_DIR).saveKey(key);
  }
}
