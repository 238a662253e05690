import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import type { Allowance, DayUsage, ModelDayUsage, Usage, UsageQuery } from '#libs/contracts/usage';
import { Database } from '#src/platform/database/database';
import { Problem } from '#src/platform/http/problem';
import { dayOf, startOfMonth } from './calendar.js';
import { Ledger } from './ledger.js';
import { PLAN_LIMITS, usedByWorkspace } from './meters.js';

interface Period {
  first: Sql;
  last: Sql;
}

@Injectable()
export class UsageReports {
  constructor(
    private readonly database: Database,
    private readonly ledger: Ledger,
  ) {}

  async of(workspaceId: string, { days, to = dayOf(new Date()) }: UsageQuery): Promise<Usage> {
    const allowance = await this.allowance(workspaceId);
    await this.ledger.flush();
    const period = { first: sql`(${to}::date - ${days - 1}::int)`, last: sql`${to}::date` };
    const models = await this.byModel(workspaceId, period);
    const charges = await this.chargesByDay(workspaceId, period);
    return { ...allowance, days: charges.map((day) => withModelTotals(day, models)), models };
  }

  private async allowance(workspaceId: string): Promise<Allowance> {
    const [allowance] = await this.database.query<Omit<Allowance, 'resetsAt'>>(sql`
      SELECT plans.name AS plan, ${PLAN_LIMITS} AS limits, ${usedByWorkspace()} AS used
      FROM workspaces LEFT JOIN plans ON plans.id = plan_id WHERE workspaces.id = ${workspaceId}`);
    if (!allowance) throw Problem.notFound('workspace');
    return { ...allowance, resetsAt: startOfMonth(1).toISOString() };
  }

  private byModel(workspaceId: string, { first, last }: Period): Promise<ModelDayUsage[]> {
    return this.database.query<ModelDayUsage>(sql`
      SELECT to_char(created_at AT TIME ZONE 'UTC', 'YYYY-MM-DD') AS day, provider, model, task,
        count(*) AS calls,
        count(*) FILTER (WHERE NOT succeeded) AS "failedCalls",
        count(*) FILTER (WHERE succeeded AND cost_usd IS NULL AND provider <> 'local') AS "unpricedCalls",
        coalesce(sum(input_tokens), 0) AS "inputTokens",
        coalesce(sum(output_tokens), 0) AS "outputTokens",
        coalesce(sum(audio_seconds), 0) / 60 AS "audioMinutes",
        coalesce(sum(cost_usd), 0) AS "costUsd"
      FROM model_calls
      WHERE workspace_id = ${workspaceId}
        AND created_at >= ${first}::timestamp AT TIME ZONE 'UTC'
        AND created_at < (${last} + 1)::timestamp AT TIME ZONE 'UTC'
      GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4`);
  }

  private chargesByDay(workspaceId: string, { first, last }: Period): Promise<DayCharges[]> {
    return this.database.query<DayCharges>(sql`
      SELECT to_char(period.day, 'YYYY-MM-DD') AS day,
        (SELECT coalesce(sum(questions), 0) FROM question_counts
          WHERE workspace_id = ${workspaceId} AND day = period.day::date) AS questions,
        (SELECT coalesce(sum(seconds), 0) / 60 FROM audio_charges
          WHERE workspace_id = ${workspaceId} AND day = period.day::date) AS "audioMinutes"
      FROM generate_series(${first}::timestamp, ${last}::timestamp, '1 day') AS period (day) ORDER BY period.day`);
  }
}

type DayCharges = Pick<DayUsage, 'day' | 'questions' | 'audioMinutes'>;

function withModelTotals(charges: DayCharges, models: ModelDayUsage[]): DayUsage {
  const thatDay = models.filter(({ day }) => day === charges.day);
  const total = (figure: 'inputTokens' | 'outputTokens' | 'costUsd'): number =>
    thatDay.reduce((sum, entry) => sum + entry[figure], 0);
  return {
    ...charges,
    inputTokens: total('inputTokens'),
    outputTokens: total('outputTokens'),
    costUsd: total('costUsd'),
  };
}
