import { Controller } from '@nestjs/common';
import { keyRoutes as routes } from '#libs/contracts/keys';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { requireHeld } from '../access/delegation.js';
import { ApiKeys } from './api-keys.js';

@Controller()
export class KeysController {
  constructor(private readonly keys: ApiKeys) {}

  @Route(routes.create)
  create({ caller, body }: Call<typeof routes.create>): Reply<typeof routes.create> {
    requireHeld(caller, body.scopes);
    return this.keys.create(caller.scope.workspaceId, body, caller.actor);
  }

  @Route(routes.list)
  list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    return this.keys.list(caller.scope.workspaceId, query);
  }

  @Route(routes.revoke)
  revoke({ caller, params }: Call<typeof routes.revoke>): Reply<typeof routes.revoke> {
    return this.keys.revoke(caller.scope.workspaceId, params.id, caller.actor);
  }
}
