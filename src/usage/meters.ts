import sql, { join, type Sql } from 'sql-template-tag';
import type { Limits } from '#libs/contracts/usage';
import { MEGABYTE } from '#libs/units/bytes';
import { dayOf, startOfMonth } from './calendar.js';

export type Meter = keyof Limits;

/** For each limit, the expression for how much of it a row of `workspaces` has used. */
export const METERS: Record<Meter, () => Sql> = {
  questions: () => sql`(
    SELECT coalesce(sum(questions), 0) FROM question_counts
    WHERE workspace_id = workspaces.id AND day >= ${dayOf(startOfMonth())})`,
  audioMinutes: () => sql`(
    SELECT coalesce(sum(seconds), 0) / 60 FROM audio_charges
    WHERE workspace_id = workspaces.id AND day >= ${dayOf(startOfMonth())})`,
  storageMb: () => sql`(
    SELECT coalesce(sum(size_bytes), 0)::float8 / ${MEGABYTE} FROM items WHERE workspace_id = workspaces.id)`,
};

/** All the meters of a row of `workspaces`, as the API's `Used`. */
export function usedByWorkspace(): Sql {
  return sql`json_build_object(${join(Object.entries(METERS).map(([name, read]) => sql`${name}::text, ${read()}`))})`;
}

/** A row of `plans` as the API's `Limits`. */
export const PLAN_LIMITS = sql`json_build_object(
  'questions', plans.questions, 'audioMinutes', plans.audio_minutes, 'storageMb', plans.storage_mb)`;
