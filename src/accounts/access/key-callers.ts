import { isIP } from 'node:net';
import { Inject, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import sql from 'sql-template-tag';
import { GRANTS, type KeyScope, SCOPES } from '#libs/contracts/access';
import { Settings } from '#src/platform/config/settings';
import { Scope } from '#src/platform/database/scope';
import type { Caller } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { KeyUse } from '../keys/key-use.js';
import { KEY_STATUS } from '../keys/api-keys.js';
import { hashToken, sameToken } from '../tokens.js';
import { clientAddress } from './client-address.js';
import { type Rate, RateLimits } from './rate-limits.js';

interface KeyRow {
  id: string;
  workspaceId: string;
  name: string;
  scopes: readonly KeyScope[];
  createdBy?: string | null;
}

interface StoredKey extends KeyRow {
  status: 'active' | 'expired' | 'revoked';
  allowed: boolean;
}

export function unauthorized(detail: string): Problem {
  return new Problem(401, 'unauthorized', detail, { 'WWW-Authenticate': 'Bearer' });
}

@Injectable()
export class KeyCallers {
  private readonly rate: Rate;

  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly rateLimits: RateLimits,
    private readonly keyUse: KeyUse,
  ) {
    this.rate = { limit: settings.EARMARK_RATE_LIMIT, seconds: 60, of: 'requests with this key' };
  }

  async identify(key: string, request: Request): Promise<Caller> {
    const address = clientAddress(request);
    const configured = this.settings.EARMARK_API_KEY;
    const row = configured && sameToken(key, configured) ? await this.configured() : await this.stored(key, address);
    return {
      scope: new Scope(row.workspaceId),
      actorId: row.id,
      permissions: row.scopes.flatMap((scope) => GRANTS.scope[scope]),
      actor: { name: `Key "${row.name}"`, address, userId: row.createdBy ?? undefined },
    };
  }

  private async configured(): Promise<KeyRow> {
    const workspace = await this.rateLimits.findAndCount<{ id: string }>(
      sql`SELECT id, 'configured key' AS bucket FROM workspaces WHERE is_first`,
      this.rate,
    );
    if (!workspace) throw unauthorized('The workspace of this key was deleted. The next start makes another.');
    return { id: workspace.id, workspaceId: workspace.id, name: 'EARMARK_API_KEY', scopes: SCOPES };
  }

  private async stored(key: string, address: string): Promise<KeyRow> {
    // Requests from outside an allow-list are counted apart, or they could use up the key's allowance.
    const row = await this.rateLimits.findAndCount<StoredKey>(
      sql`
        SELECT id, workspace_id AS "workspaceId", name, scopes, created_by AS "createdBy", ${KEY_STATUS} AS status,
          allowed, concat_ws(' ', 'key', id, allowed) AS bucket
        FROM api_keys, LATERAL (
          SELECT allowed_addresses = '{}' OR (${isIP(address) ? address : null}::inet <<= ANY(allowed_addresses)) IS TRUE
        ) AS address (allowed)
        WHERE hash = ${hashToken(key)}`,
      this.rate,
    );
    if (!row) throw unauthorized('This API key is not known here.');
    if (row.status !== 'active') throw unauthorized(`This API key is ${row.status}.`);
    if (!row.allowed) throw new Problem(403, 'address_not_allowed', `This API key may not be used from ${address}.`);
    this.keyUse.note(row.id);
    return row;
  }
}
