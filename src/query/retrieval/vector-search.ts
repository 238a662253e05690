import { Injectable } from '@nestjs/common';
import sql, { join, raw, type Sql } from 'sql-template-tag';
import type { PassageKey } from '#libs/search/passage-map';
import { Database } from '#src/platform/database/database';
import { asIndexed } from '../indexing/hnsw-index.js';
import { vectorParameter } from '../indexing/vector-parameter.js';
import type { Probe } from './query-embedder.js';
import type { Selection } from './selection.js';
import { SignScan } from './sign-scan.js';
import { unnestKeys } from './unnest-keys.js';

/**
 * How many passages the sign codes put forward: so many for each one that is wanted, and more in a large library.
 * Among 25,000 passages, 100 held 0.92 of the nearest ten, 300 held 0.98, and 500 held 0.99.
 */
const SHORTLIST_FACTOR = 3;
const SHORTLIST_PER_ROOT = 2.2;
/** Up to this many passages, a server scans exactly about as fast as it walks the index past other people's rows. */
const EXACT_SCAN_LIMIT = 10_000;
const HNSW_BREADTH = 300;

/** Finds the passages of one space whose vectors are nearest to a query's. */
@Injectable()
export class VectorSearch {
  constructor(
    private readonly database: Database,
    private readonly signs: SignScan,
  ) {}

  /** Gives `limit` passages, roughly nearest first, whenever the probe's part has that many outside the `skipped` entries. */
  async nearest(
    selection: Selection,
    probe: Probe,
    limit: number,
    skipped: ReadonlySet<number>,
  ): Promise<PassageKey[]> {
    const { turns } = selection;
    if (this.database.isEmbedded) {
      const entryIds = probe.entryIds.filter((id) => !skipped.has(id));
      const allows = turns && ((passage: PassageKey): boolean => turns.has(passage));
      const size = Math.max(limit * SHORTLIST_FACTOR, Math.round(SHORTLIST_PER_ROOT * Math.sqrt(probe.passageCount)));
      const shortlist = await this.signs.shortlist({ ...probe, entryIds }, size, allows);
      return this.exactly(probe, isAmong(shortlist), limit);
    }

    const spoken = turns?.keys();
    const condition = conditionOf(selection, probe, spoken, skipped);
    if ((spoken?.length ?? probe.passageCount) <= EXACT_SCAN_LIMIT) return this.exactly(probe, condition, limit);
    const found = await this.byIndex(probe, condition, limit);
    // An iterative scan gives up after hnsw.max_scan_tuples, which a narrow filter in a large table can use up.
    return found.length < limit ? this.exactly(probe, condition, limit) : found;
  }

  private exactly(probe: Probe, condition: Sql, limit: number): Promise<PassageKey[]> {
    return this.database.query(
      this.select(probe, condition, sql`embedding <#> ${vectorParameter(probe.vector)}`, limit),
    );
  }

  private byIndex(probe: Probe, condition: Sql, limit: number): Promise<PassageKey[]> {
    const query = probe.vector;
    const distance = sql`${asIndexed(sql`embedding`, query.length)} <#> ${asIndexed(vectorParameter(query), query.length)}`;
    return this.database.transaction(async () => {
      await this.database.query(
        raw(`SET LOCAL hnsw.iterative_scan = relaxed_order; SET LOCAL hnsw.ef_search = ${HNSW_BREADTH}`),
      );
      return this.database.query(this.select(probe, condition, distance, limit));
    });
  }

  private select({ space }: Probe, condition: Sql, distance: Sql, limit: number): Sql {
    return sql`
      SELECT entry_id AS "entryId", ordinal FROM passage_vectors
      WHERE space = ${space} AND ${condition} ORDER BY ${distance} LIMIT ${limit}`;
  }
}

function isAmong(passages: readonly PassageKey[]): Sql {
  return sql`(entry_id, ordinal) IN (SELECT entry_id, ordinal FROM ${unnestKeys(passages)})`;
}

function conditionOf(
  { scope, entryIds }: Selection,
  probe: Probe,
  spoken: PassageKey[] | undefined,
  skipped: ReadonlySet<number>,
): Sql {
  const { workspaceId } = scope;
  const conditions = [sql`workspace_id = ${workspaceId}`, sql`entry_id <> ALL(${[...skipped]}::int[])`];
  if (spoken) conditions.push(isAmong(spoken));
  else if (entryIds) conditions.push(sql`entry_id = ANY(${probe.entryIds}::int[])`);
  else
    conditions.push(sql`entry_id IN (
      SELECT id FROM index_entries WHERE workspace_id = ${workspaceId} AND space = ${probe.space} AND published)`);
  return join(conditions, ' AND ');
}
