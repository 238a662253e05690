import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';

const INTERVAL_MS = 30_000;
const ITEMS_AT_ONCE = 500;

/** After a change of embedding model, takes each item's new vector from the index. Until then its words alone count. */
@Injectable()
export class ProfileRefresher implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly models: Models,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(INTERVAL_MS, 'refresh the vectors that items are compared by', () => this.refresh());
  }

  private async refresh(): Promise<void> {
    const space = this.models.embeddingSpace;
    await this.database.query(sql`
      UPDATE item_profiles SET space = ${space}, vector = l2_normalize(fresh.mean)::halfvec
      FROM (
        SELECT profile.item_id, vectors.mean FROM item_profiles profile
        JOIN index_entries entry ON entry.item_id = profile.item_id AND entry.published
        JOIN entry_vectors vectors ON vectors.entry_id = entry.id AND vectors.space = ${space}
        WHERE profile.space < ${space} OR profile.space > ${space}
        LIMIT ${ITEMS_AT_ONCE}
      ) fresh
      WHERE item_profiles.item_id = fresh.item_id`);
  }
}
