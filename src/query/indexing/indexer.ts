import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Passage } from '#libs/text/passage';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';
import { Passages } from './passages.js';
import { type Embedded, VectorWriter } from './vector-writer.js';
import { WordWriter } from './word-writer.js';

export interface PreparedIndex extends Embedded {
  /** Replaces what the index holds for the item. It runs inside the transaction that makes the item ready. */
  store(): Promise<void>;
}

/** The share of the work that embedding takes with the local model. */
const EMBEDDING_SHARE = 0.9;
/**
 * On the embedded database, an item this short is written inside the last transaction, which saves two of its nine
 * commits. On a server, that would keep other workers waiting longer for the workspace's words.
 */
const ONE_COMMIT_PASSAGES = 8;

/**
 * Builds an item's index entry out of sight, in short transactions that let searches through, then swaps it for the old
 * one. An entry left half built by a crash goes when the item is next stored or is deleted.
 */
@Injectable()
export class Indexer {
  constructor(
    private readonly database: Database,
    private readonly passages: Passages,
    private readonly words: WordWriter,
    private readonly vectors: VectorWriter,
  ) {}

  async prepare(
    item: ItemEntity,
    passages: Passage[],
    { signal, onProgress }: { signal: AbortSignal; onProgress: (fraction: number) => void },
  ): Promise<PreparedIndex> {
    const texts = passages.map(({ text }) => text);
    const embedded = await this.vectors.embed(item, texts, signal, (fraction) =>
      onProgress(fraction * EMBEDDING_SHARE),
    );
    const write = async (): Promise<number> => {
      const entryId = await this.words.write(item, passages, signal);
      await this.vectors.write({ entryId, workspaceId: item.workspaceId }, embedded, signal);
      return entryId;
    };
    if (this.database.isEmbedded && passages.length <= ONE_COMMIT_PASSAGES)
      return { ...embedded, store: async () => this.publish(item, await write(), passages) };
    const entryId = await write();
    return { ...embedded, store: () => this.publish(item, entryId, passages) };
  }

  private async publish(item: ItemEntity, entryId: number, passages: Passage[]): Promise<void> {
    await this.passages.replace(item, passages);
    await this.database.query(sql`
      WITH replaced AS (DELETE FROM index_entries WHERE item_id = ${item.id} AND id <> ${entryId})
      UPDATE index_entries SET published = true WHERE id = ${entryId}`);
  }
}
