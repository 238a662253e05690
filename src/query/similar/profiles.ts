import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { keyTermsOf, meanVector } from '#libs/insights/profile';
import type { Reading } from '#libs/insights/read-item';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';
import type { Embedded } from '../indexing/vector-writer.js';

/** Stores what items are compared by. */
@Injectable()
export class Profiles {
  constructor(private readonly database: Database) {}

  async store(
    item: ItemEntity,
    { profile, passageWeights }: Pick<Reading, 'profile' | 'passageWeights'>,
    { space, vectors }: Embedded,
  ): Promise<void> {
    const vector = meanVector(vectors, passageWeights);
    await this.database.query(sql`
      INSERT INTO item_profiles (item_id, workspace_id, space, vector, key_terms, profile)
      VALUES (${item.id}, ${item.workspaceId}, ${space}, ${vector ? JSON.stringify(vector) : null},
        ${keyTermsOf(profile)}, ${JSON.stringify(profile)})
      ON CONFLICT (item_id) DO UPDATE SET space = excluded.space, vector = excluded.vector,
        key_terms = excluded.key_terms, profile = excluded.profile`);
  }

  /** Takes an item's vector from an entry that has moved to another space. */
  async follow({ itemId, entryId }: { itemId: string; entryId: number }): Promise<void> {
    await this.database.query(sql`
      UPDATE item_profiles SET space = entry_vectors.space, vector = l2_normalize(mean)::halfvec
      FROM entry_vectors WHERE entry_id = ${entryId} AND item_id = ${itemId}`);
  }
}
