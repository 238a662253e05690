import { Controller } from '@nestjs/common';
import { operatorRoutes as routes } from '#libs/contracts/operator';
import { personOf } from '#src/platform/http/caller';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Plans } from '#src/usage/plans';
import { PlanAssignments } from './plan-assignments.js';

@Controller()
export class OperatorController {
  constructor(
    private readonly plans: Plans,
    private readonly assignments: PlanAssignments,
  ) {}

  @Route(routes.workspaces)
  workspaces({ query }: Call<typeof routes.workspaces>): Reply<typeof routes.workspaces> {
    return this.plans.workspaces(query);
  }

  @Route(routes.assignPlan)
  assignPlan({ params, body, request }: Call<typeof routes.assignPlan>): Reply<typeof routes.assignPlan> {
    return this.assignments.assign(params.id, body.planId, personOf(request));
  }

  @Route(routes.plans)
  listPlans({ query }: Call<typeof routes.plans>): Reply<typeof routes.plans> {
    return this.plans.list(query);
  }

  @Route(routes.createPlan)
  createPlan({ body }: Call<typeof routes.createPlan>): Reply<typeof routes.createPlan> {
    return this.plans.create(body);
  }

  @Route(routes.updatePlan)
  updatePlan({ params, body }: Call<typeof routes.updatePlan>): Reply<typeof routes.updatePlan> {
    return this.plans.update(params.id, body);
  }

  @Route(routes.removePlan)
  removePlan({ params }: Call<typeof routes.removePlan>): Reply<typeof routes.removePlan> {
    return this.plans.remove(params.id);
  }
}
