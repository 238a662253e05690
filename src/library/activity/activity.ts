import { Injectable } from '@nestjs/common';
import sql, { empty } from 'sql-template-tag';
import type { ActivityEntry, QueueState } from '#libs/contracts/activity';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import { Stage } from '#libs/contracts/items';
import { Database } from '#src/platform/database/database';
import { paginateSql } from '#src/platform/database/paginate';
import type { Scope } from '#src/platform/database/scope';

const NEWEST_FIRST = { key: 'at', type: 'timestamptz', descending: true, id: '"itemId"' } as const;

/** The timeline is read from the items themselves: when each was added, and how and when it last ended. */
@Injectable()
export class Activity {
  constructor(private readonly database: Database) {}

  async list(
    scope: Scope,
    { type, ...page }: PageQuery & { type?: ActivityEntry['type'] },
  ): Promise<PageInfo & { entries: ActivityEntry[] }> {
    const entries = sql`
      SELECT type, at, id AS "itemId", collection_id AS "collectionId", title, cause AS error
      FROM items, LATERAL (VALUES ('added', created_at, NULL), (status, finished_at, error)) AS entry (type, at, cause)
      WHERE ${scope.covers('items')} AND entry.at IS NOT NULL ${type ? sql`AND entry.type = ${type}` : empty}`;
    const { rows, ...info } = await paginateSql<ActivityEntry>(this.database, entries, NEWEST_FIRST, page);
    return { entries: rows, ...info };
  }

  async queue(scope: Scope): Promise<QueueState> {
    const rows = await this.database.query<QueueState['stages'][number]>(sql`
      SELECT CASE stage WHEN 'ocr' THEN 'extract' WHEN 'speakers' THEN 'transcribe' ELSE stage END AS stage,
        count(*) FILTER (WHERE status = 'queued') AS queued, count(*) FILTER (WHERE status = 'processing') AS processing
      FROM items WHERE ${scope.covers('items')} AND status IN ('queued', 'processing') GROUP BY 1`);
    return {
      stages: Stage.options.map(
        (stage) => rows.find((row) => row.stage === stage) ?? { stage, queued: 0, processing: 0 },
      ),
    };
  }
}
