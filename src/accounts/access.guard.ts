import { type CanActivate, type ExecutionContext, Inject, Injectable } from '@nestjs/common';
import { type KeyScope, SCOPES } from '#libs/contracts/access';
import { Settings } from '#src/platform/config/settings';
import { Scope } from '#src/platform/database/scope';
import type { IdentifiedRequest } from '#src/platform/http/caller';
import { accessRuleOf } from '#src/platform/http/outside-api.decorator';
import { Problem } from '#src/platform/http/problem';
import { ApiKeys, hashKey } from './api-keys.js';
import { FirstWorkspace } from './first-workspace.js';

interface Credential {
  id: string;
  workspaceId: string;
  scopes: readonly KeyScope[];
}

/** Runs before every route, and refuses any that declares no rule. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly keys: ApiKeys,
    private readonly firstWorkspace: FirstWorkspace,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const access = accessRuleOf(context.getHandler());
    if (!access) throw new Problem(403, 'forbidden', 'This route declares no access rule.');
    if (access === 'anyone') return true;

    const request = context.switchToHttp().getRequest<IdentifiedRequest>();
    const credential = await this.identify(request);
    const needed = access === 'listen' ? 'read' : access;
    if (!credential.scopes.some((scope) => scope === needed))
      throw new Problem(403, 'forbidden', `This needs a key with the ${needed} scope.`);
    request.caller = { scope: new Scope(credential.workspaceId), actorId: credential.id };
    return true;
  }

  private async identify(request: IdentifiedRequest): Promise<Credential> {
    const key = /^Bearer +(\S+)$/i.exec(request.get('authorization') ?? '')?.[1];
    if (!key) throw unauthorized('Send an API key in the header "Authorization: Bearer KEY".');
    const configured = this.settings.EARMARK_API_KEY;
    if (configured && hashKey(key) === hashKey(configured)) {
      return { id: this.firstWorkspace.id, workspaceId: this.firstWorkspace.id, scopes: SCOPES };
    }
    const stored = await this.keys.find(key);
    if (!stored) throw unauthorized('This API key is not known here.');
    return stored;
  }
}

function unauthorized(detail: string): Problem {
  return new Problem(401, 'unauthorized', detail, { 'WWW-Authenticate': 'Bearer' });
}
