import { Controller } from '@nestjs/common';
import { sessionRoutes as routes } from '#libs/contracts/session';
import { personOf } from '#src/platform/http/caller';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { clientAddress } from '../access/client-address.js';
import { Workspaces } from '../workspaces/workspaces.js';
import { Google } from './google.js';
import { PasswordResets } from './password-resets.js';
import { Registrations } from './registrations.js';
import { Sessions } from './sessions.js';
import { Setup } from './setup.js';
import { SignIn } from './sign-in.js';

@Controller()
export class SessionController {
  constructor(
    private readonly sessions: Sessions,
    private readonly setup: Setup,
    private readonly signIn: SignIn,
    private readonly google: Google,
    private readonly resets: PasswordResets,
    private readonly registrations: Registrations,
    private readonly workspaces: Workspaces,
  ) {}

  @Route(routes.get)
  get({ request, response }: Call<typeof routes.get>): Reply<typeof routes.get> {
    return this.sessions.state({ request, response });
  }

  @Route(routes.setup)
  async setUp({ body, request, response }: Call<typeof routes.setup>): Reply<typeof routes.setup> {
    await this.setup.complete(body, clientAddress(request));
    await this.signIn.checkPassword({ request, response }, body.email, body.password);
  }

  @Route(routes.signIn)
  password({ body, request, response }: Call<typeof routes.signIn>): Reply<typeof routes.signIn> {
    return this.signIn.withPassword({ request, response }, body.email, body.password);
  }

  @Route(routes.secondFactor)
  secondFactor({ body, request, response }: Call<typeof routes.secondFactor>): Reply<typeof routes.secondFactor> {
    return this.signIn.withCode({ request, response }, body.code);
  }

  @Route(routes.signOut)
  signOut({ request, response }: Call<typeof routes.signOut>): Reply<typeof routes.signOut> {
    return this.signIn.signOut({ request, response });
  }

  @Route(routes.switchWorkspace)
  switchWorkspace({ body, request }: Call<typeof routes.switchWorkspace>): Reply<typeof routes.switchWorkspace> {
    return this.workspaces.switchTo(personOf(request), body.workspaceId);
  }

  @Route(routes.google)
  startGoogle({ request, response }: Call<typeof routes.google>): Reply<typeof routes.google> {
    return this.google.startSignIn({ request, response });
  }

  @Route(routes.googleCallback)
  async finishGoogle({
    query,
    request,
    response,
  }: Call<typeof routes.googleCallback>): Reply<typeof routes.googleCallback> {
    response.location(await this.google.finish({ request, response }, query));
  }

  @Route(routes.requestReset)
  requestReset({ body, request }: Call<typeof routes.requestReset>): Reply<typeof routes.requestReset> {
    return this.resets.request(request, body.email);
  }

  @Route(routes.completeReset)
  completeReset({ body, request }: Call<typeof routes.completeReset>): Reply<typeof routes.completeReset> {
    return this.resets.complete(body.token, body.password, clientAddress(request));
  }

  @Route(routes.register)
  register({ body, request }: Call<typeof routes.register>): Reply<typeof routes.register> {
    return this.registrations.request(request, body.email, body.website);
  }

  @Route(routes.completeRegistration)
  async completeRegistration({
    body,
    request,
    response,
  }: Call<typeof routes.completeRegistration>): Reply<typeof routes.completeRegistration> {
    const email = await this.registrations.complete(body, clientAddress(request));
    await this.signIn.checkPassword({ request, response }, email, body.password);
  }
}
