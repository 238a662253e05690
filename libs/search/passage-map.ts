import { groupBy } from '../lists/group-by.js';

export interface PassageKey {
  entryId: number;
  ordinal: number;
}

/** A map whose keys are passages. */
export class PassageMap<Value> {
  private readonly entries = new Map<number, Map<number, Value>>();

  static of<Value extends PassageKey>(values: Iterable<Value>): PassageMap<Value> {
    const map = new PassageMap<Value>();
    for (const value of values) map.set(value, value);
    return map;
  }

  get({ entryId, ordinal }: PassageKey): Value | undefined {
    return this.entries.get(entryId)?.get(ordinal);
  }

  has(key: PassageKey): boolean {
    return this.get(key) !== undefined;
  }

  set({ entryId, ordinal }: PassageKey, value: Value): void {
    const passages = this.entries.get(entryId) ?? new Map<number, Value>();
    this.entries.set(entryId, passages.set(ordinal, value));
  }

  keys(): PassageKey[] {
    return [...this.entries].flatMap(([entryId, passages]) =>
      Array.from(passages.keys(), (ordinal) => ({ entryId, ordinal })),
    );
  }
}

/** Best first. Ties fall in a fixed order, so that pages neither repeat nor skip. */
export function byScore(a: PassageKey & { score: number }, b: PassageKey & { score: number }): number {
  return b.score - a.score || a.entryId - b.entryId || a.ordinal - b.ordinal;
}

/** The passages of each entry, with entries and passages in the order given. */
export function groupByEntry<Value extends PassageKey>(values: readonly Value[]): Value[][] {
  return groupBy(values, ({ entryId }) => entryId);
}
