import { Controller } from '@nestjs/common';
import { accountRoutes as routes } from '#libs/contracts/account';
import { personOf } from '#src/platform/http/caller';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Google } from './google.js';
import { OwnAccount } from './own-account.js';
import { Sessions } from './sessions.js';
import { Users } from './users.js';

@Controller()
export class AccountController {
  constructor(
    private readonly account: OwnAccount,
    private readonly users: Users,
    private readonly sessions: Sessions,
    private readonly google: Google,
  ) {}

  @Route(routes.update)
  update({ body, request }: Call<typeof routes.update>): Reply<typeof routes.update> {
    return this.users.rename(personOf(request).userId, body.name);
  }

  @Route(routes.remove)
  remove({ body, request, response }: Call<typeof routes.remove>): Reply<typeof routes.remove> {
    return this.account.remove({ request, response }, body.password);
  }

  @Route(routes.changePassword)
  changePassword({ body, request, response }: Call<typeof routes.changePassword>): Reply<typeof routes.changePassword> {
    return this.account.changePassword({ request, response }, body.currentPassword, body.newPassword);
  }

  @Route(routes.startTotp)
  startTotp({ body, request, response }: Call<typeof routes.startTotp>): Reply<typeof routes.startTotp> {
    return this.account.startTotp({ request, response }, body.password);
  }

  @Route(routes.confirmTotp)
  confirmTotp({ body, request, response }: Call<typeof routes.confirmTotp>): Reply<typeof routes.confirmTotp> {
    return this.account.confirmTotp({ request, response }, body.code);
  }

  @Route(routes.disableTotp)
  disableTotp({ body, request, response }: Call<typeof routes.disableTotp>): Reply<typeof routes.disableTotp> {
    return this.account.disableTotp({ request, response }, body.password);
  }

  @Route(routes.replaceRecoveryCodes)
  async replaceRecoveryCodes({
    body,
    request,
    response,
  }: Call<typeof routes.replaceRecoveryCodes>): Reply<typeof routes.replaceRecoveryCodes> {
    return { recoveryCodes: await this.account.replaceRecoveryCodes({ request, response }, body.password) };
  }

  @Route(routes.connectGoogle)
  connectGoogle({ request, response }: Call<typeof routes.connectGoogle>): Reply<typeof routes.connectGoogle> {
    return this.google.startConnecting({ request, response });
  }

  @Route(routes.disconnectGoogle)
  disconnectGoogle({ request }: Call<typeof routes.disconnectGoogle>): Reply<typeof routes.disconnectGoogle> {
    return this.google.disconnect(personOf(request));
  }

  @Route(routes.sessions)
  listSessions({ query, request }: Call<typeof routes.sessions>): Reply<typeof routes.sessions> {
    return this.sessions.list(personOf(request), query);
  }

  @Route(routes.revokeSession)
  revokeSession({ params, request }: Call<typeof routes.revokeSession>): Reply<typeof routes.revokeSession> {
    return this.sessions.revoke(personOf(request), params.id);
  }

  @Route(routes.revokeOtherSessions)
  revokeOtherSessions({ request }: Call<typeof routes.revokeOtherSessions>): Reply<typeof routes.revokeOtherSessions> {
    return this.sessions.revokeOthers(personOf(request));
  }
}
