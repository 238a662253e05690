import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { keyTermsOf, meanVector } from '#libs/insights/profile';
import type { Reading } from '#libs/insights/read-item';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';

/** Stores what items are compared by. */
@Injectable()
export class Profiles {
  constructor(
    private readonly database: Database,
    private readonly models: Models,
  ) {}

  async store(
    item: ItemEntity,
    { profile, passageWeights }: Pick<Reading, 'profile' | 'passageWeights'>,
    passageVectors: Float32Array[],
  ): Promise<void> {
    const space = this.models.embeddingSpace;
    const vector = meanVector(passageVectors, passageWeights);
    await this.database.query(sql`
      INSERT INTO item_profiles (item_id, workspace_id, space, vector, key_terms, profile)
      VALUES (${item.id}, ${item.workspaceId}, ${space}, ${vector ? JSON.stringify(vector) : null},
        ${keyTermsOf(profile)}, ${JSON.stringify(profile)})
      ON CONFLICT (item_id) DO UPDATE SET space = excluded.space, vector = excluded.vector,
        key_terms = excluded.key_terms, profile = excluded.profile`);
  }
}
