import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import sql from 'sql-template-tag';
import { SCOPES } from '#libs/contracts/access';
import { LocalAccess } from '#src/platform/config/local-access';
import { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import { ApiKeys } from './api-keys.js';
import { WorkspaceEntity } from './workspace.entity.js';

/** The first start makes a workspace, and a key for the command line on this machine. */
@Injectable()
export class FirstWorkspace implements OnModuleInit {
  id = '';

  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly database: Database,
    private readonly keys: ApiKeys,
  ) {}

  async onModuleInit(): Promise<void> {
    this.id = await this.database.transaction(async () => {
      await this.database.query(sql`SELECT pg_advisory_xact_lock(hashtext('first workspace'))`);
      const workspaces = this.database.repository(WorkspaceEntity);
      const [oldest] = await workspaces.find({ order: { createdAt: 'ASC' }, take: 1 });
      if (oldest) return oldest.id;
      const { id } = await workspaces.save({ name: 'My library' });
      const key = await this.keys.create(id, 'Local command line', SCOPES);
      await new LocalAccess(this.settings.EARMARK_DATA_DIR).saveKey(key);
      return id;
    });
  }
}
