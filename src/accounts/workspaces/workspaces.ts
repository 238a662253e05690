import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { MemberRole } from '#libs/contracts/access';
import type { Membership } from '#libs/contracts/session';
import type { Workspace } from '#libs/contracts/workspaces';
import { LibraryFiles } from '#src/library/files/library-files';
import { Database } from '#src/platform/database/database';
import { queryForApi } from '#src/platform/database/query-for-api';
import type { Actor, Person } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { Policy } from '../policy.js';
import { SecurityLog } from '../security-log/security-log.js';

export const DEFAULT_WORKSPACE_NAME = 'My library';

type Founder = Actor & { userId: string; isOperator?: boolean };

@Injectable()
export class Workspaces {
  constructor(
    private readonly database: Database,
    private readonly policy: Policy,
    private readonly files: LibraryFiles,
    private readonly log: SecurityLog,
  ) {}

  async require(id: string): Promise<Workspace> {
    const [workspace] = await queryForApi<Workspace>(
      this.database,
      sql`SELECT id, name, created_at AS "createdAt" FROM workspaces WHERE id = ${id}`,
    );
    if (!workspace) throw Problem.notFound('workspace');
    return workspace;
  }

  of(userId: string): Promise<Membership[]> {
    return this.database.query<Membership>(sql`
      SELECT id, name, role FROM members JOIN workspaces ON id = workspace_id
      WHERE user_id = ${userId} ORDER BY lower(name), id`);
  }

  /** Each workspace has an allowance of its own, so a plan would limit nothing if anyone could make more of them. */
  async mayCreate({ userId, isOperator }: Founder): Promise<boolean> {
    if (isOperator) return true;
    const owned = (await this.of(userId)).filter(({ role }) => role === 'owner');
    return owned.length < this.policy.workspacesPerUser;
  }

  create(founder: Founder, name: string): Promise<Membership> {
    const id = randomUUID();
    return this.database.transaction(async () => {
      await this.database.query(sql`SELECT 1 FROM users WHERE id = ${founder.userId} FOR NO KEY UPDATE`);
      if (!(await this.mayCreate(founder))) {
        const advice = 'The operator can make one for you, or raise EARMARK_WORKSPACES_PER_USER.';
        throw Problem.conflict('workspace_limit', `You cannot create another workspace here. ${advice}`);
      }
      await this.database.query(sql`
        INSERT INTO workspaces (id, name, plan_id) VALUES (${id}, ${name}, (SELECT id FROM plans WHERE is_default))`);
      await this.addMember(id, founder.userId, 'owner');
      await this.log.record('workspace_created', founder, { workspaceId: id }, `Created the workspace "${name}".`);
      return { id, name, role: 'owner' };
    });
  }

  async createForNewcomer(founder: Founder): Promise<void> {
    if (await this.mayCreate(founder)) await this.create(founder, DEFAULT_WORKSPACE_NAME);
  }

  /** Someone who belongs already keeps their role. */
  async addMember(workspaceId: string, userId: string, role: MemberRole): Promise<void> {
    await this.database.query(sql`
      INSERT INTO members (user_id, workspace_id, role) VALUES (${userId}, ${workspaceId}, ${role})
      ON CONFLICT (user_id, workspace_id) DO NOTHING`);
  }

  async switchTo({ userId, sessionId }: Person, workspaceId: string): Promise<void> {
    const switched = await this.database.query(sql`
      WITH chosen AS (
        UPDATE members SET chosen_at = now() WHERE user_id = ${userId} AND workspace_id = ${workspaceId}
        RETURNING workspace_id)
      UPDATE sessions SET workspace_id = chosen.workspace_id FROM chosen WHERE id = ${sessionId} RETURNING id`);
    if (switched.length === 0) throw Problem.notFound('workspace');
  }

  async rename(id: string, name: string): Promise<Workspace> {
    await this.database.query(sql`UPDATE workspaces SET name = ${name} WHERE id = ${id}`);
    return this.require(id);
  }

  /** Every table cascades from the workspace. Files follow, the first of them at once and the rest by a chore. */
  async remove(id: string, confirmation: string, actor: Actor): Promise<void> {
    await this.database.transaction(async () => {
      const { name } = await this.require(id);
      if (name.normalize() !== confirmation.normalize())
        throw Problem.invalid(`name: to delete this workspace, give its name, "${name}".`);
      await this.database.query(sql`DELETE FROM workspaces WHERE id = ${id}`);
      await this.log.recordOwn('workspace_deleted', actor, `Deleted the workspace "${name}".`);
    });
    await this.files.removeDiscarded();
  }
}
