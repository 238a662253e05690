import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { SCOPES } from '#libs/contracts/access';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import type { ApiKey, NewApiKey } from '#libs/contracts/keys';
import { Database } from '#src/platform/database/database';
import { paginateSql } from '#src/platform/database/paginate';
import { queryForApi } from '#src/platform/database/query-for-api';
import type { Actor } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { SecurityLog } from '../security-log/security-log.js';
import { hashToken, newToken } from '../tokens.js';
import { KeyUse } from './key-use.js';

export const KEY_STATUS = sql`
  CASE WHEN revoked_at IS NOT NULL THEN 'revoked' WHEN expires_at <= now() THEN 'expired' ELSE 'active' END`;

const KEY = sql`
  id, name, prefix, scopes, to_json(allowed_addresses) AS "allowedAddresses", ${KEY_STATUS} AS status,
  expires_at AS "expiresAt", last_used_at AS "lastUsedAt", request_count AS "requestCount", created_at AS "createdAt",
  (SELECT email FROM users WHERE users.id = created_by) AS "createdBy"`;

const PREFIX_LENGTH = 9;

@Injectable()
export class ApiKeys {
  constructor(
    private readonly database: Database,
    private readonly keyUse: KeyUse,
    private readonly log: SecurityLog,
  ) {}

  /** Returns the key itself, which is stored nowhere. */
  create(workspaceId: string, fields: NewApiKey, actor: Actor): Promise<ApiKey & { key: string }> {
    const key = `em_${newToken()}`;
    const scopes = SCOPES.filter((scope) => fields.scopes.includes(scope));
    return this.database.transaction(async () => {
      const [created] = await queryForApi<ApiKey>(
        this.database,
        sql`
          INSERT INTO api_keys (workspace_id, name, hash, prefix, scopes, allowed_addresses, expires_at, created_by)
          VALUES (${workspaceId}, ${fields.name}, ${hashToken(key)}, ${key.slice(0, PREFIX_LENGTH)}, ${scopes},
            ${fields.allowedAddresses}, ${fields.expiresAt ?? null}, ${actor.userId ?? null})
          RETURNING ${KEY}`,
      );
      if (!created) throw new Error('The key was not stored.');
      const detail = `Created the key "${fields.name}" (${scopes.join(', ')}).`;
      await this.log.record('key_created', actor, { workspaceId }, detail);
      return { ...created, key };
    });
  }

  async list(workspaceId: string, page: PageQuery): Promise<PageInfo & { keys: ApiKey[] }> {
    await this.keyUse.flush();
    const keys = sql`SELECT ${KEY} FROM api_keys WHERE workspace_id = ${workspaceId}`;
    const order = { key: '"createdAt"', type: 'timestamptz', descending: true } as const;
    const { rows, ...info } = await paginateSql<ApiKey>(this.database, keys, order, page);
    return { keys: rows, ...info };
  }

  async revoke(workspaceId: string, id: string, actor: Actor): Promise<void> {
    const found = await this.database.query(
      sql`SELECT 1 FROM api_keys WHERE workspace_id = ${workspaceId} AND id = ${id}`,
    );
    if (found.length === 0) throw Problem.notFound('key');
    await this.revokeWhere(workspaceId, sql`id = ${id}`, actor);
  }

  revokeMadeBy(workspaceId: string, userId: string, actor: Actor): Promise<void> {
    return this.revokeWhere(workspaceId, sql`created_by = ${userId}`, actor);
  }

  private revokeWhere(workspaceId: string, condition: Sql, actor: Actor): Promise<void> {
    return this.database.transaction(async () => {
      const revoked = await this.database.query<{ name: string }>(sql`
        UPDATE api_keys SET revoked_at = now()
        WHERE workspace_id = ${workspaceId} AND revoked_at IS NULL AND ${condition} RETURNING name`);
      for (const { name } of revoked)
        await this.log.record('key_revoked', actor, { workspaceId }, `Revoked the key "${name}".`);
    });
  }
}
