import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Collection } from '#libs/contracts/collections';
import type { PublicCollection } from '#libs/contracts/workspaces';
import { Collections } from '#src/library/collections/collections';
import { Database } from '#src/platform/database/database';
import type { Caller } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { SecurityLog } from '../security-log/security-log.js';

@Injectable()
export class PublicCollections {
  constructor(
    private readonly database: Database,
    private readonly collections: Collections,
    private readonly log: SecurityLog,
  ) {}

  setVisibility({ scope, actor }: Caller, id: string, isPublic: boolean): Promise<Collection> {
    return this.database.transaction(async () => {
      const before = await this.collections.require(scope, id);
      if (before.isPublic !== isPublic) {
        const detail = `Made the collection "${before.name}" ${isPublic ? 'public' : 'private'}.`;
        await this.log.record('visibility_changed', actor, { workspaceId: scope.workspaceId }, detail);
      }
      return this.collections.describe(await this.collections.update(scope, id, { isPublic }));
    });
  }

  async require(id: string): Promise<PublicCollection> {
    const [collection] = await this.database.query<PublicCollection>(sql`
      SELECT collections.id, collections.name, description, workspace_id AS "workspaceId", workspaces.name AS "workspaceName"
      FROM collections JOIN workspaces ON workspaces.id = workspace_id WHERE collections.id = ${id} AND is_public`);
    if (!collection) throw Problem.notFound('public collection');
    return collection;
  }
}
