import { Injectable } from '@nestjs/common';
import sql, { bulk, type Sql } from 'sql-template-tag';
import { toSignCodes } from '#libs/search/sign-codes';
import { centred } from '#libs/search/space-geometry';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';
import { vectorParameter } from './vector-parameter.js';

const PASSAGES_PER_CALL = 128;
const VECTORS_PER_STATEMENT = 100;

export interface Embedded {
  space: string;
  /** One for each passage. */
  vectors: Float32Array[];
}

@Injectable()
export class VectorWriter {
  constructor(
    private readonly database: Database,
    private readonly models: Models,
  ) {}

  /** Embeds an item's passages, in the space of its language. */
  async embed(
    { workspaceId, language }: { workspaceId: string; language: string | null },
    texts: readonly string[],
    signal: AbortSignal,
    onProgress: (fraction: number) => void | Promise<void>,
  ): Promise<Embedded> {
    const embedder = this.models.embedderFor(workspaceId, language);
    const vectors: Float32Array[] = [];
    while (vectors.length < texts.length) {
      const batch = texts.slice(vectors.length, vectors.length + PASSAGES_PER_CALL);
      vectors.push(...(await embedder.embed(batch, { purpose: 'passage', signal })));
      await onProgress(vectors.length / texts.length);
    }
    return { space: embedder.space, vectors };
  }

  /** Stores the vectors of all of an entry's passages, over any that it had. Each row names its space. */
  async write(
    { entryId, workspaceId }: { entryId: number; workspaceId: string },
    { space, vectors }: Embedded,
    signal: AbortSignal,
  ): Promise<void> {
    const signCodes = toSignCodes(vectors.map((vector) => centred(space, vector)));
    for (let from = 0; from < vectors.length; from += VECTORS_PER_STATEMENT) {
      signal.throwIfAborted();
      const rows = vectors
        .slice(from, from + VECTORS_PER_STATEMENT)
        .map((vector, index) => [entryId, from + index, workspaceId, space, vectorParameter(vector)]);
      const insertRows = sql`
        INSERT INTO passage_vectors (entry_id, ordinal, workspace_id, space, embedding) VALUES ${bulk(rows)}
        ON CONFLICT (entry_id, ordinal) DO UPDATE SET space = excluded.space, embedding = excluded.embedding`;
      const insertLastRows = (): Sql => sql`
        WITH passages AS (${insertRows}), entry AS (UPDATE index_entries SET space = ${space} WHERE id = ${entryId})
        INSERT INTO entry_vectors (entry_id, space, mean, sign_codes)
        VALUES (${entryId}, ${space}, l2_normalize(${vectorParameter(sum(vectors))}), ${signCodes})
        ON CONFLICT (entry_id) DO UPDATE
        SET space = excluded.space, mean = excluded.mean, sign_codes = excluded.sign_codes, claimed_until = NULL`;
      await this.database.query(from + rows.length < vectors.length ? insertRows : insertLastRows());
    }
  }
}

function sum(vectors: readonly Float32Array[]): Float32Array {
  const total = new Float32Array(vectors[0]!.length);
  for (const vector of vectors) {
    for (let dimension = 0; dimension < total.length; dimension++) total[dimension]! += vector[dimension]!;
  }
  return total;
}
