import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { ItemFailure } from '#libs/contracts/item-failure';
import type { Limits } from '#libs/contracts/usage';
import { MEGABYTE } from '#libs/units/bytes';
import { Database } from '#src/platform/database/database';
import { Problem } from '#src/platform/http/problem';
import { dayOf, startOfMonth } from './calendar.js';
import { type Meter, METERS, PLAN_LIMITS } from './meters.js';

interface Charge {
  meter: Meter;
  /** Writes what the meter counts, and is undone if that takes the meter over its limit. */
  write: () => Promise<unknown>;
  refusal: (limit: number) => Error;
}

/** Holds each workspace to its plan. */
@Injectable()
export class Quotas {
  constructor(private readonly database: Database) {}

  /** Call it before answering, and before a stream has begun. */
  chargeQuestion(workspaceId: string): Promise<void> {
    return this.charge(workspaceId, {
      meter: 'questions',
      write: () =>
        this.database.query(sql`
          INSERT INTO question_counts VALUES (${workspaceId}, ${dayOf(new Date())}, 1)
          ON CONFLICT (workspace_id, day) DO UPDATE SET questions = question_counts.questions + 1`),
      refusal: outOfQuestions,
    });
  }

  /** Call it before transcribing. An item is charged once, however often its job runs. */
  async chargeAudio({ id, workspaceId }: { id: string; workspaceId: string }, seconds: number): Promise<void> {
    const charged = await this.database.query(sql`SELECT 1 FROM audio_charges WHERE item_id = ${id}`);
    if (charged.length > 0) return;
    await this.charge(workspaceId, {
      meter: 'audioMinutes',
      write: () =>
        this.database.query(sql`
          INSERT INTO audio_charges VALUES (${id}, ${workspaceId}, ${dayOf(new Date())}, ${seconds})
          ON CONFLICT DO NOTHING`),
      refusal: (limit) =>
        new ItemFailure(
          'quota_exceeded',
          `Transcribing these ${Math.ceil(seconds / 60)} minutes would exceed the plan's ${limit} audio minutes a month. ` +
            `Retry from ${dayOf(startOfMonth(1))}, or ask the operator for a larger plan.`,
        ),
    });
  }

  /** Runs `write`, which adds an item of this size or sets its size, in a transaction that fails if there is no room. */
  chargeStorage(workspaceId: string, bytes: number, write: () => Promise<unknown>): Promise<void> {
    return this.charge(workspaceId, {
      meter: 'storageMb',
      write,
      refusal: (limit) =>
        new ItemFailure(
          'quota_exceeded',
          `There is no room for ${Math.ceil((bytes / MEGABYTE) * 10) / 10} MB more in the plan's ${limit} MB of storage. ` +
            'Delete some items, or ask the operator for a larger plan.',
        ),
    });
  }

  private async charge(workspaceId: string, { meter, write, refusal }: Charge): Promise<void> {
    const limit = await this.limitOf(workspaceId, meter);
    if (limit === null) {
      await write();
      return;
    }
    await this.database.transaction(async () => {
      // Charges take turns, on every server, so that no two can both take the last of the allowance.
      await this.database.query(sql`SELECT pg_advisory_xact_lock(hashtext(${workspaceId}), hashtext(${meter}))`);
      await write();
      const [reading] = await this.database.query<{ used: number }>(
        sql`SELECT ${METERS[meter]()} AS used FROM workspaces WHERE id = ${workspaceId}`,
      );
      if (reading && reading.used > limit) throw refusal(limit);
    });
  }

  private async limitOf(workspaceId: string, meter: Meter): Promise<number | null> {
    const [plan] = await this.database.query<{ limits: Limits }>(sql`
      SELECT ${PLAN_LIMITS} AS limits FROM workspaces JOIN plans ON plans.id = plan_id
      WHERE workspaces.id = ${workspaceId}`);
    return plan?.limits[meter] ?? null;
  }
}

function outOfQuestions(limit: number): Problem {
  const reset = startOfMonth(1);
  return new Problem(
    429,
    'quota_exceeded',
    `This workspace has used its ${limit} questions for the month. Search still works, and questions resume on ${dayOf(reset)}.`,
    {
      'Retry-After': String(Math.ceil((reset.getTime() - Date.now()) / 1000)),
      // OpenAI's clients would otherwise try again at once.
      'X-Should-Retry': 'false',
    },
  );
}
