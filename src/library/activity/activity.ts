import { Injectable } from '@nestjs/common';
import sql, { empty } from 'sql-template-tag';
import type { ActivityEntry, QueueState } from '#libs/contracts/activity';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import { Stage } from '#libs/contracts/items';
import { Database } from '#src/platform/database/database';
import { encodeCursor, fromCursor } from '#src/platform/database/paginate';
import type { Scope } from '#src/platform/database/scope';

type Row = Omit<ActivityEntry, 'at'> & { at: Date; exactlyAt: string };

/** The timeline is read from the items themselves: when each was added, and how and when it last ended. */
@Injectable()
export class Activity {
  constructor(private readonly database: Database) {}

  async list(
    scope: Scope,
    { type, limit, cursor }: PageQuery & { type?: ActivityEntry['type'] },
  ): Promise<PageInfo & { entries: ActivityEntry[] }> {
    const entries = sql`
      FROM items, LATERAL (VALUES ('added', created_at, NULL), (status, finished_at, error)) AS entry (type, at, cause)
      WHERE ${scope.covers('items')} AND entry.at IS NOT NULL ${type ? sql`AND entry.type = ${type}` : empty}`;
    const [count] = await this.database.query<{ total: number }>(sql`SELECT count(*) AS total ${entries}`);
    const rows = await fromCursor(cursor, (after) =>
      this.database.query<Row>(sql`
        SELECT type, at, at::text AS "exactlyAt", id AS "itemId", collection_id AS "collectionId", title, cause AS error
        ${entries} ${after ? sql`AND (at, id) < (${after[0]}::timestamptz, ${after[1]}::uuid)` : empty}
        ORDER BY at DESC, id DESC LIMIT ${limit + 1}`),
    );
    const last = rows.length > limit ? rows[limit - 1] : undefined;
    return {
      entries: rows.slice(0, limit).map(({ at, exactlyAt: _, ...entry }) => ({ ...entry, at: at.toISOString() })),
      total: count?.total ?? 0,
      nextCursor: last ? encodeCursor([last.exactlyAt, last.itemId]) : null,
    };
  }

  async queue(scope: Scope): Promise<QueueState> {
    const rows = await this.database.query<QueueState['stages'][number]>(sql`
      SELECT replace(stage, 'ocr', 'extract') AS stage,
        count(*) FILTER (WHERE status = 'queued') AS queued, count(*) FILTER (WHERE status = 'processing') AS processing
      FROM items WHERE ${scope.covers('items')} AND status IN ('queued', 'processing') GROUP BY 1`);
    return {
      stages: Stage.options.map(
        (stage) => rows.find((row) => row.stage === stage) ?? { stage, queued: 0, processing: 0 },
      ),
    };
  }
}
