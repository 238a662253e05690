import { type CanActivate, type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { type Permission, roleMay, ROLES } from '#libs/contracts/access';
import type { RouteContract } from '#libs/contracts/route';
import { Settings } from '#src/platform/config/settings';
import type { Caller, IdentifiedRequest, Person } from '#src/platform/http/caller';
import { accessRuleOf } from '#src/platform/http/outside-api.decorator';
import { Problem } from '#src/platform/http/problem';
import { contractOf } from '#src/platform/http/route.decorator';
import { KeyCallers, unauthorized } from './key-callers.js';
import { OpenStreams } from './open-streams.js';
import { requireSameOrigin } from './same-origin.js';
import { SessionCallers } from './session-callers.js';
import { Visitors } from './visitors.js';
import { type WantedWorkspace, wantedWorkspace } from './wanted-workspace.js';

const NO_CREDENTIALS = 'Sign in, or send an API key in the header "Authorization: Bearer KEY".';
const NOT_FOR_KEYS = 'This needs a person who is signed in. No API key can do it.';

/** Runs before every route, and refuses any that declares no rule. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly keys: KeyCallers,
    private readonly sessions: SessionCallers,
    private readonly visitors: Visitors,
    private readonly streams: OpenStreams,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const access = accessRuleOf(context.getHandler());
    if (!access) throw forbidden('This route declares no access rule.');
    const request = context.switchToHttp().getRequest<IdentifiedRequest>();
    const response = context.switchToHttp().getResponse<Response>();
    response.setHeader('Cache-Control', 'no-store');

    const key = /^Bearer\b *(.*)$/i.exec(request.get('authorization') ?? '')?.[1];
    const reliesOnCookies = key === undefined || access === 'anyone';
    if (reliesOnCookies && request.method !== 'GET' && request.method !== 'HEAD')
      requireSameOrigin(request, this.settings.EARMARK_PUBLIC_URL);

    if (access === 'anyone') return true;
    const contract = contractOf(context.getHandler());
    if (access === 'account' || access === 'operator') {
      request.person = await this.admitPerson(request, key, access);
    } else if (key === undefined) {
      request.caller = await this.admitBrowser(request, response, wantedWorkspace(request, contract), access);
    } else {
      request.caller = await this.admitKey(request, key, access);
    }
    if (request.caller && isEndless(contract)) this.streams.watch(response, request.caller);
    return true;
  }

  private async admitPerson(
    request: IdentifiedRequest,
    key: string | undefined,
    access: 'account' | 'operator',
  ): Promise<Person> {
    if (key !== undefined) {
      await this.keys.identify(key, request);
      throw forbidden(NOT_FOR_KEYS);
    }
    const signedIn = await this.sessions.identify(request);
    if (!signedIn) throw unauthorized('Sign in first.');
    if (access === 'operator' && !signedIn.person.isOperator) throw forbidden("This is for the instance's operator.");
    return signedIn.person;
  }

  private async admitKey(request: IdentifiedRequest, key: string, needed: Permission): Promise<Caller> {
    const caller = await this.keys.identify(key, request);
    if (caller.permissions.includes(needed)) return caller;
    if (needed === 'owner') throw forbidden(NOT_FOR_KEYS);
    throw forbidden(`This needs a key with the ${needed === 'listen' ? 'read' : needed} scope.`);
  }

  private async admitBrowser(
    request: IdentifiedRequest,
    response: Response,
    wanted: WantedWorkspace | undefined,
    needed: Permission,
  ): Promise<Caller> {
    const signedIn = await this.sessions.identify(request, wanted);
    if (signedIn?.caller) {
      if (signedIn.caller.permissions.includes(needed)) return signedIn.caller;
      throw forbidden(`This needs the role of ${ROLES.filter((role) => roleMay(role, needed)).join(' or ')}.`);
    }
    const visitor = wanted && needed === 'listen' && (await this.visitors.identify(request, response, wanted));
    if (visitor) return visitor;
    if (!signedIn) throw unauthorized(NO_CREDENTIALS);
    if (wanted) throw Problem.notFound(wanted.noun);
    throw new Problem(403, 'no_workspace', 'You belong to no workspace. Ask an admin of one for an invitation.');
  }
}

/** A streamed answer ends by itself, but a subscription to events does not. */
function isEndless(contract: RouteContract | undefined): boolean {
  return contract?.method === 'GET' && contract.produces?.includes('text/event-stream') === true;
}

function forbidden(detail: string): Problem {
  return new Problem(403, 'forbidden', detail);
}
