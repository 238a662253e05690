import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { PassageKey } from '#libs/search/passage-map';
import { shortlistBySigns, toSignWords } from '#libs/search/sign-codes';
import { centred } from '#libs/search/space-geometry';
import { Database } from '#src/platform/database/database';
import type { Probe } from './query-embedder.js';

const ENTRIES_PER_READ = 2_000;
/** Codes of replaced, moved and deleted entries stay until there is this much in all, and then everything is read afresh. */
const MAX_BYTES = 256 * 2 ** 20;
/**
 * A passage near the centre of its space is a little nearer to every query, so a query keeps some of the centre. Among
 * 25,000 passages, this put 0.95 to 0.99 of the nearest ten on a shortlist of 300, and 1 put 0.91 to 0.99.
 */
const QUERY_CENTRING = 0.65;

/**
 * Shortlists passages for the embedded database, where an HNSW index would slow ingestion by a third and a scan would
 * hold up the only session. It keeps a bit for each dimension in memory: 5 MB for 100,000 passages of the local model.
 * An entry's vectors in one space never change, so there is nothing to invalidate.
 */
@Injectable()
export class SignScan {
  private readonly spaces = new Map<string, Map<number, Int32Array>>();
  private bytes = 0;

  constructor(private readonly database: Database) {}

  async shortlist(probe: Probe, size: number, allows?: (passage: PassageKey) => boolean): Promise<PassageKey[]> {
    const { space, vector, entryIds } = probe;
    return shortlistBySigns(centred(space, vector, QUERY_CENTRING), entryIds, await this.load(probe), size, allows);
  }

  private async load({ space, vector, entryIds }: Probe): Promise<ReadonlyMap<number, Int32Array>> {
    if (this.bytes > MAX_BYTES) {
      this.spaces.clear();
      this.bytes = 0;
    }
    const codes = this.spaces.get(space) ?? new Map<number, Int32Array>();
    this.spaces.set(space, codes);
    const missing = entryIds.filter((id) => !codes.has(id));
    while (missing.length > 0) {
      const rows = await this.database.query<{ id: number; signs: Buffer }>(sql`
        SELECT entry_id AS id, sign_codes AS signs FROM entry_vectors
        WHERE entry_id = ANY(${missing.splice(0, ENTRIES_PER_READ)}::int[]) AND space = ${space}`);
      for (const { id, signs } of rows) {
        codes.set(id, toSignWords(signs, vector.length));
        this.bytes += signs.length;
      }
    }
    return codes;
  }
}
