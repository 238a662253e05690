import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';
import { Storage } from '#src/platform/storage/storage';

const FILE_ROLES = ['original', 'transcript', 'playback', 'cover'] as const;
export type FileRole = (typeof FILE_ROLES)[number];

/** An item or a collection. */
export interface FileOwner {
  id: string;
  workspaceId: string;
}

const OWNERS_PER_PASS = 200;
const SWEEP_INTERVAL_MS = 30_000;

export function fileKey({ workspaceId, id }: FileOwner, role: FileRole): string {
  return `${workspaceId}/${id.slice(0, 2)}/${id}.${role}`;
}

/** Removes the files of what has been deleted. */
@Injectable()
export class LibraryFiles implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly storage: Storage,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(SWEEP_INTERVAL_MS, 'remove discarded files', async (signal) => {
      while (!signal.aborted && (await this.removeDiscarded()) > 0);
    });
  }

  async removeAllOf(owner: FileOwner): Promise<void> {
    await Promise.all(FILE_ROLES.map((role) => this.storage.remove(fileKey(owner, role))));
  }

  /** One pass, short enough for a request; the chore does the rest. Returns how many owners it dealt with. */
  async removeDiscarded(): Promise<number> {
    const owners = await this.database.query<FileOwner>(sql`
      SELECT owner_id AS id, workspace_id AS "workspaceId" FROM discarded_files
      WHERE NOT EXISTS (SELECT FROM file_holds WHERE expires_at > now()) LIMIT ${OWNERS_PER_PASS}`);
    if (owners.length === 0) return 0;
    for (const owner of owners) await this.removeAllOf(owner);
    await this.database.query(sql`DELETE FROM discarded_files WHERE owner_id = ANY(${owners.map(({ id }) => id)})`);
    return owners.length;
  }
}
