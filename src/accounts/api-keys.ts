import { createHash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { KeyScope } from '#libs/contracts/access';
import { Database } from '#src/platform/database/database';
import { ApiKeyEntity } from './api-key.entity.js';

/** Keys are long and random, so a fast hash is enough. */
export function hashKey(key: string): string {
  return createHash('sha256').update(key).digest('hex');
}

@Injectable()
export class ApiKeys {
  constructor(private readonly database: Database) {}

  /** Returns the key itself, which is stored nowhere. */
  async create(workspaceId: string, name: string, scopes: readonly KeyScope[]): Promise<string> {
    const key = `em_${randomBytes(24).toString('hex')}`;
    await this.database
      .repository(ApiKeyEntity)
      .insert({ workspaceId, name, scopes: [...scopes], hash: hashKey(key), prefix: key.slice(0, 9) });
    return key;
  }

  find(key: string): Promise<ApiKeyEntity | null> {
    return this.database.repository(ApiKeyEntity).findOneBy({ hash: hashKey(key) });
  }
}
