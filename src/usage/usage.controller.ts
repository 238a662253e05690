import { Controller } from '@nestjs/common';
import { operatorRoutes } from '#libs/contracts/operator';
import { usageRoutes } from '#libs/contracts/usage';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { UsageReports } from './usage-reports.js';

@Controller()
export class UsageController {
  constructor(private readonly reports: UsageReports) {}

  @Route(usageRoutes.get)
  own({ caller, query }: Call<typeof usageRoutes.get>): Reply<typeof usageRoutes.get> {
    return this.reports.of(caller.scope.workspaceId, query);
  }

  @Route(operatorRoutes.usage)
  ofWorkspace({ params, query }: Call<typeof operatorRoutes.usage>): Reply<typeof operatorRoutes.usage> {
    return this.reports.of(params.id, query);
  }
}
