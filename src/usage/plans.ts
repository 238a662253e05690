import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import type { Plan, PlanFields, WorkspaceOverview } from '#libs/contracts/operator';
import { Database, isUniqueViolation } from '#src/platform/database/database';
import { paginateSql } from '#src/platform/database/paginate';
import { Problem } from '#src/platform/http/problem';
import { PLAN_LIMITS, usedByWorkspace } from './meters.js';

const PLAN = sql`
  id, name, ${PLAN_LIMITS} AS limits, is_default AS "isDefault",
  (SELECT count(*) FROM workspaces WHERE plan_id = plans.id) AS "workspaceCount"`;
const BY_NAME = { key: 'lower(name)', type: 'text' } as const;

/** The operator's plans, and which workspace is on which. */
@Injectable()
export class Plans {
  constructor(private readonly database: Database) {}

  async list(page: PageQuery): Promise<PageInfo & { plans: Plan[] }> {
    const { rows, ...info } = await paginateSql<Plan>(this.database, sql`SELECT ${PLAN} FROM plans`, BY_NAME, page);
    return { plans: rows, ...info };
  }

  create(fields: PlanFields): Promise<Plan> {
    return this.save(
      fields,
      sql`INSERT INTO plans (name, questions, audio_minutes, storage_mb, is_default) VALUES ${valuesOf(fields)}`,
    );
  }

  update(id: string, fields: PlanFields): Promise<Plan> {
    return this.save(
      fields,
      sql`UPDATE plans SET (name, questions, audio_minutes, storage_mb, is_default) = ${valuesOf(fields)} WHERE id = ${id}`,
    );
  }

  remove(id: string): Promise<void> {
    return this.takingTurns(async () => {
      const { name, workspaceCount } = await this.require(id);
      if (workspaceCount > 0) throw Problem.conflict('plan_in_use', `Move the workspaces on "${name}" off it first.`);
      await this.database.query(sql`DELETE FROM plans WHERE id = ${id}`);
    });
  }

  /** Returns the plan's name. */
  assign(workspaceId: string, planId: string | null): Promise<string | undefined> {
    return this.takingTurns(async () => {
      const plan = planId === null ? undefined : await this.require(planId);
      const changed = await this.database.query(
        sql`UPDATE workspaces SET plan_id = ${planId} WHERE id = ${workspaceId} RETURNING id`,
      );
      if (changed.length === 0) throw Problem.notFound('workspace');
      return plan?.name;
    });
  }

  async workspaces(page: PageQuery): Promise<PageInfo & { workspaces: WorkspaceOverview[] }> {
    const overview = sql`
      SELECT id, name, created_at AS "createdAt", plan_id AS "planId", ${usedByWorkspace()} AS used,
        (SELECT email FROM members JOIN users ON users.id = user_id
          WHERE workspace_id = workspaces.id AND role = 'owner') AS owner,
        (SELECT count(*) FROM members WHERE workspace_id = workspaces.id) AS "memberCount",
        (SELECT count(*) FROM items WHERE workspace_id = workspaces.id) AS "itemCount"
      FROM workspaces`;
    const { rows, ...info } = await paginateSql<WorkspaceOverview>(this.database, overview, BY_NAME, page);
    return { workspaces: rows, ...info };
  }

  private async require(id: string): Promise<Plan> {
    const [plan] = await this.database.query<Plan>(sql`SELECT ${PLAN} FROM plans WHERE id = ${id}`);
    if (!plan) throw Problem.notFound('plan');
    return plan;
  }

  private save({ name, isDefault }: PlanFields, statement: Sql): Promise<Plan> {
    return this.takingTurns(async () => {
      if (isDefault) await this.database.query(sql`UPDATE plans SET is_default = false WHERE is_default`);
      const [plan] = await this.database.query<Plan>(sql`${statement} RETURNING ${PLAN}`).catch((error: unknown) => {
        throw isUniqueViolation(error) ? Problem.conflict('name_taken', `A plan is named "${name}" already.`) : error;
      });
      if (!plan) throw Problem.notFound('plan');
      return plan;
    });
  }

  private takingTurns<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.database.transaction(async () => {
      await this.database.query(sql`SELECT pg_advisory_xact_lock(hashtext('plans'))`);
      return work();
    });
  }
}

function valuesOf({ name, limits, isDefault }: PlanFields): Sql {
  return sql`(${name}, ${limits.questions}, ${limits.audioMinutes}, ${limits.storageMb}, ${isDefault})`;
}
