import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { type MemberRole, roleMay } from '#libs/contracts/access';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import type { GivenRole, Member } from '#libs/contracts/workspaces';
import { Database } from '#src/platform/database/database';
import { paginateSql } from '#src/platform/database/paginate';
import { queryForApi } from '#src/platform/database/query-for-api';
import type { Actor, Caller, Person } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { ApiKeys } from '../keys/api-keys.js';
import { SecurityLog } from '../security-log/security-log.js';

const membersOf = (workspaceId: string): Sql => sql`
  SELECT users.id, name, email, role, two_factor_enabled AS "hasTotp", joined_at AS "joinedAt"
  FROM members JOIN users ON users.id = user_id WHERE workspace_id = ${workspaceId}`;

@Injectable()
export class Members {
  constructor(
    private readonly database: Database,
    private readonly keys: ApiKeys,
    private readonly log: SecurityLog,
  ) {}

  async list(workspaceId: string, page: PageQuery): Promise<PageInfo & { members: Member[] }> {
    const order = { key: 'lower(name)', type: 'text' } as const;
    const { rows, ...info } = await paginateSql<Member>(this.database, membersOf(workspaceId), order, page);
    return { members: rows, ...info };
  }

  changeRole({ scope: { workspaceId }, actor }: Caller, userId: string, role: GivenRole): Promise<Member> {
    return this.database.transaction(async () => {
      const member = await this.lockOtherThanOwner(workspaceId, userId);
      if (member.role === role) return member;
      await this.setRole(workspaceId, userId, role);
      if (!roleMay(role, 'admin')) await this.withdrawGrants(workspaceId, userId, actor);
      const detail = `Changed the role of ${member.email} from ${member.role} to ${role}.`;
      await this.log.record('role_changed', actor, { workspaceId }, detail);
      return { ...member, role };
    });
  }

  remove(workspaceId: string, userId: string, actor: Actor): Promise<void> {
    return this.database.transaction(async () => {
      const { email } = await this.lockOtherThanOwner(workspaceId, userId);
      await this.database.query(sql`DELETE FROM members WHERE workspace_id = ${workspaceId} AND user_id = ${userId}`);
      await this.withdrawGrants(workspaceId, userId, actor);
      const detail = actor.name === email ? 'Left the workspace.' : `Removed ${email}.`;
      await this.log.record('member_removed', actor, { workspaceId }, detail);
    });
  }

  leave(workspaceId: string, person: Person): Promise<void> {
    return this.remove(workspaceId, person.userId, person);
  }

  transferOwnership({ scope: { workspaceId }, actorId, actor }: Caller, userId: string): Promise<void> {
    return this.database.transaction(async () => {
      // The guard saw an owner, but another transfer may have gone through since.
      if ((await this.lock(workspaceId, actorId)).role !== 'owner')
        throw new Problem(403, 'forbidden', 'You are no longer the owner.');
      if (userId.toLowerCase() === actorId) return;
      const heir = await this.lock(workspaceId, userId);
      await this.setRole(workspaceId, actorId, 'admin');
      await this.setRole(workspaceId, userId, 'owner');
      await this.log.record('ownership_transferred', actor, { workspaceId }, `Made ${heir.email} the owner.`);
    });
  }

  private async lock(workspaceId: string, userId: string): Promise<Member> {
    const [member] = await queryForApi<Member>(
      this.database,
      sql`${membersOf(workspaceId)} AND user_id = ${userId} FOR UPDATE OF members`,
    );
    if (!member) throw Problem.notFound('member');
    return member;
  }

  private async lockOtherThanOwner(workspaceId: string, userId: string): Promise<Member> {
    const member = await this.lock(workspaceId, userId);
    if (member.role !== 'owner') return member;
    throw Problem.conflict('is_owner', `${member.email} owns a workspace, and must first transfer or delete it.`);
  }

  private async setRole(workspaceId: string, userId: string, role: MemberRole): Promise<void> {
    await this.database.query(
      sql`UPDATE members SET role = ${role} WHERE workspace_id = ${workspaceId} AND user_id = ${userId}`,
    );
  }

  /** A former admin may have kept a copy of any key or invitation link that they made. */
  private async withdrawGrants(workspaceId: string, userId: string, actor: Actor): Promise<void> {
    await this.keys.revokeMadeBy(workspaceId, userId, actor);
    await this.database.query(
      sql`DELETE FROM invitations WHERE workspace_id = ${workspaceId} AND created_by = ${userId}`,
    );
  }
}
