import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Location, Segment } from '#libs/contracts/location';
import { Database } from '#src/platform/database/database';
import type { ItemEntity } from '../items/item.entity.js';

const ROWS_PER_STATEMENT = 5_000;

/** An item's text as it was extracted or transcribed. Everything that is searched is derived from it. */
@Injectable()
export class Segments {
  constructor(private readonly database: Database) {}

  async of(item: ItemEntity): Promise<Segment[]> {
    const rows = await this.database.query<{ text: string; location: Location }>(
      sql`SELECT text, location FROM segments WHERE item_id = ${item.id} ORDER BY ordinal`,
    );
    return rows.map(({ text, location }) => ({ text, ...location }));
  }

  async exist(item: ItemEntity): Promise<boolean> {
    return (await this.database.query(sql`SELECT FROM segments WHERE item_id = ${item.id} LIMIT 1`)).length > 0;
  }

  async append(item: ItemEntity, segments: readonly Segment[]): Promise<void> {
    for (let from = 0; from < segments.length; from += ROWS_PER_STATEMENT) {
      await this.database.query(sql`
        INSERT INTO segments (item_id, workspace_id, ordinal, text, location)
        SELECT ${item.id}, ${item.workspaceId},
          position + (SELECT coalesce(max(ordinal), -1) FROM segments WHERE item_id = ${item.id}),
          segment ->> 'text', segment - 'text'
        FROM jsonb_array_elements(${JSON.stringify(segments.slice(from, from + ROWS_PER_STATEMENT))})
          WITH ORDINALITY AS added (segment, position)`);
    }
  }

  replace(item: ItemEntity, segments: readonly Segment[]): Promise<void> {
    return this.database.transaction(async () => {
      await this.database.query(sql`DELETE FROM segments WHERE item_id = ${item.id}`);
      await this.append(item, segments);
    });
  }
}
