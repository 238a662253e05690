import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Speaker } from '#libs/contracts/items';
import type { Location, Segment } from '#libs/contracts/location';
import { Database } from '#src/platform/database/database';
import type { ItemEntity } from '../items/item.entity.js';

const ROWS_PER_STATEMENT = 5_000;
/** A sentence of this many characters is enough to know a voice by. Much longer ones may run into the next turn. */
const SAMPLE_LENGTH = 80;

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

  /** In the order in which they first speak. */
  speakersOf(item: ItemEntity): Promise<Omit<Speaker, 'suggestion'>[]> {
    return this.database.query(sql`
      SELECT name, round(sum(seconds), 1)::float8 AS seconds,
        (array_agg(jsonb_strip_nulls(jsonb_build_object('text', text, 'start', location -> 'start', 'end', location -> 'end'))
          ORDER BY abs(length(text) - ${SAMPLE_LENGTH}), ordinal))[1] AS sample
      FROM segments, LATERAL (
        SELECT location ->> 'speaker' AS name, (location ->> 'end')::numeric - (location ->> 'start')::numeric AS seconds
      ) AS said
      WHERE item_id = ${item.id} AND name IS NOT NULL GROUP BY name ORDER BY min(ordinal)`);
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
