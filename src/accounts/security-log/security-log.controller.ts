import { Controller } from '@nestjs/common';
import { securityLogRoutes as routes } from '#libs/contracts/security-log';
import { personOf } from '#src/platform/http/caller';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { SecurityLog } from './security-log.js';

@Controller()
export class SecurityLogController {
  constructor(private readonly log: SecurityLog) {}

  @Route(routes.account)
  account({ request, query }: Call<typeof routes.account>): Reply<typeof routes.account> {
    return this.log.ofAccount(personOf(request).userId, query);
  }

  @Route(routes.workspace)
  workspace({ caller, query }: Call<typeof routes.workspace>): Reply<typeof routes.workspace> {
    return this.log.ofWorkspace(caller.scope.workspaceId, query);
  }

  @Route(routes.instance)
  instance({ query }: Call<typeof routes.instance>): Reply<typeof routes.instance> {
    return this.log.ofInstance(query);
  }
}
