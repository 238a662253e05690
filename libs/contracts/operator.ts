import { z } from 'zod';
import { PageInfo, PageQuery } from './fields.js';
import { route } from './route.js';
import { Name } from './session.js';
import { Limits, Usage, UsageQuery, Used } from './usage.js';
import { Workspace } from './workspaces.js';

export const PlanFields = z.object({
  name: Name,
  limits: Limits,
  isDefault: z.boolean().default(false).describe('Given to new workspaces'),
});
export type PlanFields = z.infer<typeof PlanFields>;

export const Plan = PlanFields.extend({ id: z.uuid(), workspaceCount: z.int() });
export type Plan = z.infer<typeof Plan>;

export const WorkspaceOverview = Workspace.extend({
  owner: z.string().nullable().describe('An email address'),
  memberCount: z.int(),
  itemCount: z.int(),
  planId: z.uuid().nullable(),
  used: Used,
});
export type WorkspaceOverview = z.infer<typeof WorkspaceOverview>;

const operator = { tag: 'Operator', access: 'operator' } as const;

export const operatorRoutes = {
  workspaces: route({
    ...operator,
    method: 'GET',
    path: '/operator/workspaces',
    summary: 'List all workspaces by name',
    query: PageQuery,
    response: PageInfo.extend({ workspaces: z.array(WorkspaceOverview) }),
  }),
  usage: route({
    ...operator,
    method: 'GET',
    path: '/operator/workspaces/:id/usage',
    summary: "Get any workspace's usage",
    query: UsageQuery,
    response: Usage,
  }),
  assignPlan: route({
    ...operator,
    method: 'PUT',
    path: '/operator/workspaces/:id/plan',
    summary: 'Put a workspace on a plan',
    body: z.object({ planId: z.uuid().nullable().describe('Null lifts all limits') }),
  }),
  plans: route({
    ...operator,
    method: 'GET',
    path: '/operator/plans',
    summary: 'List plans by name',
    query: PageQuery,
    response: PageInfo.extend({ plans: z.array(Plan) }),
  }),
  createPlan: route({
    ...operator,
    method: 'POST',
    path: '/operator/plans',
    summary: 'Create a plan',
    body: PlanFields,
    status: 201,
    response: Plan,
  }),
  updatePlan: route({
    ...operator,
    method: 'PUT',
    path: '/operator/plans/:id',
    summary: 'Change a plan',
    body: PlanFields,
    response: Plan,
  }),
  removePlan: route({
    ...operator,
    method: 'DELETE',
    path: '/operator/plans/:id',
    summary: 'Delete a plan that no workspace is on',
  }),
};
