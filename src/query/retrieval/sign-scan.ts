import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { PassageKey } from '#libs/search/passage-map';
import { shortlistBySigns, toSignWords } from '#libs/search/sign-codes';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';

const ENTRIES_PER_READ = 2_000;
/** Codes of replaced and deleted entries stay until there is this much in all, and then everything is read afresh. */
const MAX_BYTES = 256 * 2 ** 20;

/**
 * Shortlists passages for the embedded database, where an HNSW index would slow ingestion by a third and a scan would
 * hold up the only session. It keeps a bit for each dimension in memory: 5 MB for 100,000 passages of the local model.
 * An entry's vectors never change while a process runs, so there is nothing to invalidate.
 */
@Injectable()
export class SignScan {
  private codes = new Map<number, Int32Array>();
  private bytes = 0;

  constructor(
    private readonly database: Database,
    private readonly models: Models,
  ) {}

  async shortlist(
    query: Float32Array,
    entryIds: readonly number[],
    size: number,
    allows?: (passage: PassageKey) => boolean,
  ): Promise<PassageKey[]> {
    return shortlistBySigns(query, entryIds, await this.load(entryIds, query.length), size, allows);
  }

  private async load(entryIds: readonly number[], dimensions: number): Promise<ReadonlyMap<number, Int32Array>> {
    if (this.bytes > MAX_BYTES) [this.codes, this.bytes] = [new Map<number, Int32Array>(), 0];
    const { codes } = this;
    const missing = entryIds.filter((id) => !codes.has(id));
    while (missing.length > 0) {
      const rows = await this.database.query<{ id: number; signs: Buffer }>(sql`
        SELECT entry_id AS id, sign_codes AS signs FROM entry_vectors
        WHERE entry_id = ANY(${missing.splice(0, ENTRIES_PER_READ)}::int[]) AND space = ${this.models.embeddingSpace}`);
      for (const { id, signs } of rows) {
        codes.set(id, toSignWords(signs, dimensions));
        this.bytes += signs.length;
      }
    }
    return codes;
  }
}
