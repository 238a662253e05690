import { Injectable } from '@nestjs/common';
import sql, { bulk, type Sql } from 'sql-template-tag';
import { SHORT_ITEM } from '#libs/search/bm25';
import { toSignCodes } from '#libs/search/sign-codes';
import { centred, meanOf } from '#libs/search/space-geometry';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';
import { vectorParameter } from './vector-parameter.js';

const PASSAGES_PER_CALL = 128;
const VECTORS_PER_STATEMENT = 100;
/** A title of fewer words is often a file's name or a number. */
const TELLING_TITLE = /(?:\p{L}\S*\s+){3}\p{L}/u;

export interface Embedded {
  space: string;
  /** One for each passage. */
  vectors: Float32Array[];
  /** Of the item as a whole. */
  mean: Float32Array;
}

@Injectable()
export class VectorWriter {
  constructor(
    private readonly database: Database,
    private readonly models: Models,
  ) {}

  /** Embeds an item in the space of its language. A short item's title says what it is about, so it joins the mean. */
  async embed(
    { workspaceId, language, title }: { workspaceId: string; language: string | null; title: string },
    passages: readonly string[],
    signal: AbortSignal,
    onProgress: (fraction: number) => void | Promise<void>,
  ): Promise<Embedded> {
    const embedder = this.models.embedderFor(workspaceId, language);
    const texts = passages.length <= SHORT_ITEM && TELLING_TITLE.test(title) ? [...passages, title] : passages;
    const vectors: Float32Array[] = [];
    while (vectors.length < texts.length) {
      const batch = texts.slice(vectors.length, vectors.length + PASSAGES_PER_CALL);
      vectors.push(...(await embedder.embed(batch, { purpose: 'passage', signal })));
      await onProgress(vectors.length / texts.length);
    }
    const { space } = embedder;
    return { space, vectors: vectors.slice(0, passages.length), mean: meanOf(space, vectors) };
  }

  /** Stores the vectors of all of an entry's passages, over any that it had. Each row names its space. */
  async write(
    { entryId, workspaceId }: { entryId: number; workspaceId: string },
    { space, vectors, mean }: Embedded,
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
        VALUES (${entryId}, ${space}, ${vectorParameter(mean)}, ${signCodes})
        ON CONFLICT (entry_id) DO UPDATE
        SET space = excluded.space, mean = excluded.mean, sign_codes = excluded.sign_codes, claimed_until = NULL`;
      await this.database.query(from + rows.length < vectors.length ? insertRows : insertLastRows());
    }
  }
}
