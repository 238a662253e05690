import { z } from 'zod';
import { route } from './route.js';

const Limit = z.int32().min(0).nullable();

export const Limits = z
  .object({
    questions: Limit.describe('A calendar month, in UTC'),
    audioMinutes: Limit.describe('Transcribed in a calendar month'),
    storageMb: Limit.describe('Held at any one time'),
  })
  .describe('Null is unlimited');
export type Limits = z.infer<typeof Limits>;

export const Used = z.object({ questions: z.int(), audioMinutes: z.number(), storageMb: z.number() });
export type Used = z.infer<typeof Used>;

export const Allowance = z.object({
  plan: z.string().nullable().describe("The plan's name; null if there is none, and so no limit"),
  limits: Limits,
  used: Used,
  resetsAt: z.iso.datetime(),
});
export type Allowance = z.infer<typeof Allowance>;

const Tokens = z.object({
  inputTokens: z.int(),
  outputTokens: z.int(),
  costUsd: z.number().describe('Of the calls whose price is known'),
});

export const DayUsage = Tokens.extend({ day: z.iso.date(), questions: z.int(), audioMinutes: z.number() });
export type DayUsage = z.infer<typeof DayUsage>;

export const ModelDayUsage = Tokens.extend({
  day: z.iso.date(),
  provider: z.string(),
  model: z.string(),
  task: z.string(),
  calls: z.int(),
  failedCalls: z.int(),
  unpricedCalls: z.int().describe('Left out of the cost'),
  audioMinutes: z.number(),
});
export type ModelDayUsage = z.infer<typeof ModelDayUsage>;

export const Usage = Allowance.extend({
  days: z.array(DayUsage).describe('Every day of the period, oldest first'),
  models: z.array(ModelDayUsage).describe('One entry for each day, model and task that had calls'),
});
export type Usage = z.infer<typeof Usage>;

export const UsageQuery = z.object({
  days: z.coerce.number().int().min(1).max(366).default(30).describe('The length of the period'),
  to: z.iso
    .date()
    .refine((day) => day >= '2000', 'must be in 2000 or later')
    .optional()
    .describe('Its last day, in UTC; today by default'),
});
export type UsageQuery = z.infer<typeof UsageQuery>;

export const usageRoutes = {
  get: route({
    method: 'GET',
    path: '/usage',
    tag: 'Usage',
    summary: "Get the workspace's limits, and its use by day and model",
    access: 'admin',
    query: UsageQuery,
    response: Usage,
  }),
};
