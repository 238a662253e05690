import { Injectable } from '@nestjs/common';
import { Database } from '#src/platform/database/database';
import type { Actor } from '#src/platform/http/caller';
import { Plans } from '#src/usage/plans';
import { SecurityLog } from './security-log/security-log.js';

/** A change of plan goes into the workspace's security log, where its admins can see why their limits moved. */
@Injectable()
export class PlanAssignments {
  constructor(
    private readonly database: Database,
    private readonly plans: Plans,
    private readonly log: SecurityLog,
  ) {}

  assign(workspaceId: string, planId: string | null, actor: Actor): Promise<void> {
    return this.database.transaction(async () => {
      const name = await this.plans.assign(workspaceId, planId);
      const detail = name ? `Put the workspace on the plan "${name}".` : 'Took the workspace off its plan.';
      await this.log.record('plan_changed', actor, { workspaceId }, detail);
    });
  }
}
