import { Injectable } from '@nestjs/common';
import type { Passage } from '#libs/text/passage';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Models } from '#src/models/models';

export interface PreparedIndex {
  /** One for each passage. */
  vectors: Float32Array[];
  /** Replaces what the index holds for the item. It runs inside the transaction that makes the item ready. */
  store(): Promise<void>;
}

@Injectable()
export class Indexer {
  constructor(private readonly models: Models) {}

  async prepare(
    item: ItemEntity,
    passages: Passage[],
    { signal }: { signal: AbortSignal; onProgress: (fraction: number) => void },
  ): Promise<PreparedIndex> {
    const texts = passages.map(({ text }) => text);
    const vectors = await this.models.embedder(item.workspaceId).embed(texts, { purpose: 'passage', signal });
    return { vectors, store: () => Promise.resolve() };
  }
}
