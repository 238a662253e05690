import { Controller } from '@nestjs/common';
import { GRANTS } from '#libs/contracts/access';
import { memberRoutes as routes } from '#libs/contracts/workspaces';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { requireHeld } from '../access/delegation.js';
import { Members } from './members.js';

@Controller()
export class MembersController {
  constructor(private readonly members: Members) {}

  @Route(routes.list)
  list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    return this.members.list(caller.scope.workspaceId, query);
  }

  @Route(routes.update)
  update({ caller, params, body }: Call<typeof routes.update>): Reply<typeof routes.update> {
    requireHeld(caller, GRANTS.role[body.role]);
    return this.members.changeRole(caller, params.id, body.role);
  }

  @Route(routes.remove)
  remove({ caller, params }: Call<typeof routes.remove>): Reply<typeof routes.remove> {
    return this.members.remove(caller.scope.workspaceId, params.id, caller.actor);
  }
}
