import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';
import { Scope } from '#src/platform/database/scope';
import { Chores } from '#src/platform/lifecycle/chores';
import { log } from '#src/platform/logging/log';
import { Passages } from './passages.js';
import { VectorWriter } from './vector-writer.js';

const INTERVAL_MS = 30_000;
const CLAIM = sql`now() + interval '2 minutes'`;
/** No model's space. It marks an entry whose rows may be of two models, which any model must then do again. */
const UNFINISHED = '';

interface StaleEntry {
  entryId: number;
  itemId: string;
  workspaceId: string;
}

/** After a change of embedding model, embeds every item again. Workers share the work, and resume it after a restart. */
@Injectable()
export class Reembedder implements OnApplicationBootstrap {
  /** A failure ends a round. These entries then wait until the rest are done, so that none can hold the others up. */
  private failed: number[] = [];

  constructor(
    private readonly database: Database,
    private readonly models: Models,
    private readonly passages: Passages,
    private readonly vectors: VectorWriter,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(INTERVAL_MS, 'embed with the new model', (signal) => this.catchUp(signal));
  }

  /** Whether any item in scope still lacks the current model's vectors. */
  async isBehind(scope: Scope): Promise<boolean> {
    const stale = await this.database.query(sql`
      SELECT FROM ${staleEntries(this.models.embeddingSpace)} AND ${scope.covers('index_entries')} LIMIT 1`);
    return stale.length > 0;
  }

  private async catchUp(signal: AbortSignal): Promise<void> {
    const space = this.models.embeddingSpace;
    let items = 0;
    for (let entry = await this.claim(space); entry; entry = await this.claim(space)) {
      if (items++ === 0) log.info({ space }, 'The embedding model has changed; items are being embedded again');
      await this.embed(entry, signal);
    }
    this.failed = [];
    if (items > 0) log.info({ space, items }, 'Items were embedded again');
  }

  private async claim(space: string): Promise<StaleEntry | undefined> {
    const [entry] = await this.database.query<StaleEntry>(sql`
      WITH stale AS MATERIALIZED (
        SELECT entry_id, item_id, workspace_id FROM ${staleEntries(space)}
        AND (claimed_until IS NULL OR claimed_until < now()) AND entry_id <> ALL(${this.failed}::int[])
        LIMIT 1 FOR UPDATE OF entry_vectors SKIP LOCKED
      )
      UPDATE entry_vectors SET claimed_until = ${CLAIM}, space = ${UNFINISHED}
      FROM stale WHERE entry_vectors.entry_id = stale.entry_id
      RETURNING stale.entry_id AS "entryId", item_id AS "itemId", workspace_id AS "workspaceId"`);
    return entry;
  }

  private async embed(entry: StaleEntry, signal: AbortSignal): Promise<void> {
    const claimUntil = async (time: Sql): Promise<void> => {
      await this.database.query(
        sql`UPDATE entry_vectors SET claimed_until = ${time} WHERE entry_id = ${entry.entryId}`,
      );
    };
    try {
      const passages = await this.passages.ofItem(new Scope(entry.workspaceId), entry.itemId);
      const texts = passages.map(({ text }) => text);
      const vectors = await this.vectors.embed(entry.workspaceId, texts, signal, () => claimUntil(CLAIM));
      await this.vectors.write(entry, vectors, signal);
    } catch (error) {
      this.failed.push(entry.entryId);
      await claimUntil(sql`NULL`);
      throw error;
    }
  }
}

/** Two ranges rather than `<>`, which cannot use the index. */
function staleEntries(space: string): Sql {
  return sql`entry_vectors JOIN index_entries ON id = entry_id WHERE (space < ${space} OR space > ${space}) AND published`;
}
