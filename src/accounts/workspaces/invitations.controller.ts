import { Controller } from '@nestjs/common';
import { invitationRoutes as routes } from '#libs/contracts/workspaces';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Invitations } from './invitations.js';
import { Joining } from './joining.js';

@Controller()
export class InvitationsController {
  constructor(
    private readonly invitations: Invitations,
    private readonly joining: Joining,
  ) {}

  @Route(routes.create)
  create({ caller, body, request }: Call<typeof routes.create>): Reply<typeof routes.create> {
    return this.invitations.invite(caller, body, request);
  }

  @Route(routes.list)
  list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    return this.invitations.list(caller.scope.workspaceId, query);
  }

  @Route(routes.resend)
  resend({ caller, params, request }: Call<typeof routes.resend>): Reply<typeof routes.resend> {
    return this.invitations.resend(caller, params.id, request);
  }

  @Route(routes.cancel)
  cancel({ caller, params }: Call<typeof routes.cancel>): Reply<typeof routes.cancel> {
    return this.invitations.cancel(caller, params.id);
  }

  @Route(routes.preview)
  preview({ body }: Call<typeof routes.preview>): Reply<typeof routes.preview> {
    return this.joining.preview(body.token);
  }

  @Route(routes.accept)
  accept({ body, request, response }: Call<typeof routes.accept>): Reply<typeof routes.accept> {
    return this.joining.accept({ request, response }, body);
  }
}
