import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import type { ItemKind } from '#libs/contracts/items';
import { type ItemChanges, ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';

/** One worker's hold on an item that the slow models are to read. */
export interface Claim {
  itemId: string;
  workspaceId: string;
  run: number;
  traceId: string | null;
  lease: string;
  /** This one included. */
  attempts: number;
}

/** A minute of talk, or a page. Notes and abstracts come by the thousand, and a reader takes one in at a glance. */
const FEWEST_WORDS: Record<ItemKind, number> = { episode: 150, document: 400 };
/** A dead worker's item is taken up after this long. */
const HELD = sql`now() + interval '20 seconds'`;
/** It sorts before the id of every workspace. */
export const NO_WORKSPACE = '00000000-0000-0000-0000-000000000000';

export const NOT_ENRICHED =
  "The reading models failed on this item, so its summary and mentions were found without them. Retry it, or look in the server's log.";

/** The models know only English. */
export function deservesEnrichment({ kind, language }: ItemEntity, wordCount: number): boolean {
  return language === 'en' && wordCount >= FEWEST_WORDS[kind];
}

/**
 * The items that the slow models have yet to read. It is a table and no queue: an item may wait here for months, until
 * the models are there, and whose turn it is depends on what has been added since.
 */
@Injectable()
export class Enrichments {
  private lastServed = NO_WORKSPACE;

  constructor(private readonly database: Database) {}

  /** Voids any enrichment of the item that is under way. */
  async schedule({ id, workspaceId }: ItemEntity, { isCatchUp }: { isCatchUp: boolean }): Promise<void> {
    await this.database.query(sql`
      INSERT INTO enrichments (item_id, workspace_id, is_catch_up, queued_at) VALUES (${id}, ${workspaceId}, ${isCatchUp}, now())
      ON CONFLICT (item_id) DO UPDATE SET is_catch_up = excluded.is_catch_up, queued_at = excluded.queued_at,
        attempts = DEFAULT, lease = NULL, held_until = DEFAULT`);
  }

  async drop({ id }: ItemEntity): Promise<void> {
    await this.database.query(sql`DELETE FROM enrichments WHERE item_id = ${id}`);
  }

  /** Makes `enriching` true of the waiting items only while the models are expected. Settings change between starts. */
  async showAsEnriching(areModelsExpected: boolean): Promise<void> {
    await this.database.query(
      areModelsExpected
        ? sql`UPDATE items SET enriching = true WHERE NOT enriching AND id IN (SELECT item_id FROM enrichments FOR SHARE SKIP LOCKED)`
        : sql`UPDATE items SET enriching = false WHERE enriching`,
    );
  }

  /**
   * Fresh items go before the catch-up. Within each, workspaces take turns, and their newest item goes first. A
   * workspace is passed over while texts of its own are being made ready, which need the same cores.
   */
  async claim(): Promise<Claim | undefined> {
    const [claim] = await this.database.query<Claim>(sql`
      WITH next AS MATERIALIZED (
        SELECT item_id, run, trace_id FROM enrichments waiting JOIN items ON id = item_id
        WHERE status = 'ready' AND held_until < now() AND waiting.workspace_id NOT IN (
          SELECT workspace_id FROM items WHERE status = 'processing' AND stage IN ('extract', 'index')
        )
        ORDER BY is_catch_up, waiting.workspace_id <= ${this.lastServed}, waiting.workspace_id, queued_at DESC
        LIMIT 1 FOR UPDATE OF waiting SKIP LOCKED
      )
      UPDATE enrichments SET lease = ${randomUUID()}, held_until = ${HELD}, attempts = attempts + 1
      FROM next WHERE enrichments.item_id = next.item_id
      RETURNING next.item_id AS "itemId", workspace_id AS "workspaceId", run, trace_id AS "traceId", lease, attempts`);
    this.lastServed = claim?.workspaceId ?? this.lastServed;
    return claim;
  }

  /** False when the item has been retried, edited, deleted or taken over. */
  async renew(claim: Claim): Promise<boolean> {
    const held = await this.database.query(sql`
      UPDATE enrichments SET held_until = ${HELD}
      WHERE ${heldBy(claim)} AND EXISTS (SELECT FROM items WHERE id = item_id AND run = ${claim.run}) RETURNING item_id`);
    return held.length > 0;
  }

  async handBack(claim: Claim, { waitMs, usedAttempt }: { waitMs: number; usedAttempt: boolean }): Promise<void> {
    await this.database.query(sql`
      UPDATE enrichments SET lease = NULL, attempts = attempts - ${usedAttempt ? 0 : 1},
        held_until = now() + ${waitMs} * interval '1 millisecond'
      WHERE ${heldBy(claim)}`);
  }

  /** Ends the enrichment and has `store` write its result, both or neither. Does nothing if the claim is void. */
  finish(claim: Claim, store: (item: ItemEntity) => Promise<ItemChanges>): Promise<void> {
    return this.database.transaction(async () => {
      const items = this.database.repository(ItemEntity);
      // The item is locked first, as the pipeline and edits do.
      const where = { id: claim.itemId, run: claim.run };
      const item = await items.findOne({ where, lock: { mode: 'for_no_key_update' } });
      if (!item) return;
      const ended = await this.database.query(sql`DELETE FROM enrichments WHERE ${heldBy(claim)} RETURNING item_id`);
      if (ended.length > 0) await items.update(where, { ...(await store(item)), enriching: false });
    });
  }
}

function heldBy({ itemId, lease }: Claim): Sql {
  return sql`item_id = ${itemId} AND lease = ${lease}`;
}
