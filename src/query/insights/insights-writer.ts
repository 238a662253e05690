import { Injectable } from '@nestjs/common';
import type { Passage } from '#libs/text/passage';
import type { ItemEntity } from '#src/library/items/item.entity';

export interface PreparedInsights {
  summary: string | null;
  /** Replaces the item's insights. It runs inside the transaction that makes the item ready. */
  store(passageVectors: Float32Array[]): Promise<void>;
}

@Injectable()
export class InsightsWriter {
  prepare(_item: ItemEntity, _passages: Passage[], _options: { signal: AbortSignal }): Promise<PreparedInsights> {
    return Promise.resolve({ summary: null, store: () => Promise.resolve() });
  }
}
