import { Inject, Injectable } from '@nestjs/common';
import { serialize } from 'cookie';
import type { Request, Response } from 'express';
import sql, { empty } from 'sql-template-tag';
import { GRANTS } from '#libs/contracts/access';
import { askRoutes } from '#libs/contracts/ask';
import { BASE_PATH } from '#libs/contracts/route';
import { Settings } from '#src/platform/config/settings';
import { Scope } from '#src/platform/database/scope';
import type { Caller } from '#src/platform/http/caller';
import { hashToken, newToken } from '../tokens.js';
import { clientAddress, clientNetwork } from './client-address.js';
import { Cookies } from './cookies.js';
import { type Rate, RateLimits } from './rate-limits.js';
import type { WantedWorkspace } from './wanted-workspace.js';

export const VISITOR_DAYS = 90;

function isQuestion({ route }: Request): boolean {
  return (route as { path: string }).path === `${BASE_PATH}${askRoutes.ask.path}`;
}

/** People who use a workspace's public collections without belonging to it. */
@Injectable()
export class Visitors {
  private readonly requests: Rate;
  private readonly questions: Rate;

  constructor(
    @Inject(Settings) settings: Settings,
    private readonly cookies: Cookies,
    private readonly rateLimits: RateLimits,
  ) {
    this.requests = { limit: settings.EARMARK_VISITOR_RATE_LIMIT, seconds: 60, of: 'requests from your address' };
    this.questions = { limit: settings.EARMARK_VISITOR_QUESTIONS, seconds: 3600, of: 'questions from your address' };
  }

  /** Undefined when nothing that is wanted is public. */
  async identify(request: Request, response: Response, wanted: WantedWorkspace): Promise<Caller | undefined> {
    const network = clientNetwork(request);
    const open = await this.rateLimits.findAndCount<{ workspaceId: string; collectionIds: string[] }>(
      sql`
        SELECT workspace_id AS "workspaceId", array_agg(id) AS "collectionIds", ${`visitor ${network}`}::text AS bucket
        FROM collections WHERE workspace_id = ${wanted.id} AND is_public GROUP BY workspace_id
        ${wanted.collectionId ? sql`HAVING bool_or(id = ${wanted.collectionId})` : empty}`,
      this.requests,
    );
    if (!open) return undefined;
    if (isQuestion(request)) await this.rateLimits.count(`visitor questions ${network}`, this.questions);
    return {
      scope: new Scope(open.workspaceId, open.collectionIds),
      actorId: this.idOf(request, response),
      permissions: GRANTS.visitor,
      actor: { name: 'A visitor', address: clientAddress(request) },
    };
  }

  /** The id is a hash of the cookie, so no choice of cookie gives the id of a user or of another visitor. */
  private idOf(request: Request, response: Response): string {
    const known = this.cookies.read(request, 'visitor');
    const token = known || newToken();
    // Other requests come many at a time, and their cookies would overwrite each other.
    if (!known && isQuestion(request)) {
      const options = { httpOnly: true, sameSite: 'lax', path: '/', maxAge: VISITOR_DAYS * 24 * 3600 } as const;
      this.cookies.send(request, response, serialize(this.cookies.fullName('visitor'), token, options));
    }
    return hashToken(token).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
  }
}
