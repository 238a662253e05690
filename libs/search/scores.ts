import { byScore, type PassageKey, type PassageMap } from './passage-map.js';
import { RisingBar } from './rising-bar.js';

export interface ScoredPassage extends PassageKey {
  score: number;
  /** Where a phrase ends, if that is in a later passage. */
  lastOrdinal?: number;
}

/**
 * The scores of any number of passages. They are kept in columns and never sorted as a whole, since a common word
 * matches half of a library and a page shows twenty passages. Every list that it gives has the best first.
 */
export class Scores {
  private readonly entryIds: number[] = [];
  private readonly ordinals: number[] = [];
  private readonly scores: number[] = [];
  private readonly lastOrdinals = new Map<number, number>();

  static of(passages: Iterable<ScoredPassage>): Scores {
    const scores = new Scores();
    for (const { entryId, ordinal, score, lastOrdinal } of passages) {
      if (lastOrdinal !== undefined) scores.lastOrdinals.set(scores.size, lastOrdinal);
      scores.add(entryId, ordinal, score);
    }
    return scores;
  }

  get size(): number {
    return this.scores.length;
  }

  add(entryId: number, ordinal: number, score: number): void {
    this.entryIds.push(entryId);
    this.ordinals.push(ordinal);
    this.scores.push(score);
  }

  /** Multiplies the scores that have been added since the size was `first`. */
  scaleFrom(first: number, factor: number): void {
    for (let index = first; index < this.size; index++) this.scores[index]! *= factor;
  }

  best(count: number): ScoredPassage[] {
    if (count >= this.size) return this.where(() => true);
    const { scores } = this;
    const bar = new RisingBar(count);
    for (const score of scores) if (score > bar.height) bar.add(score);
    bar.raise();
    return this.where((index) => scores[index]! >= bar.height).slice(0, count);
  }

  bestOfEachEntry(): ScoredPassage[] {
    const { entryIds, ordinals, scores } = this;
    const leaders = new Map<number, number>();
    for (let index = 0; index < this.size; index++) {
      const leader = leaders.get(entryIds[index]!);
      const lead = leader === undefined ? 1 : scores[index]! - scores[leader]! || ordinals[leader]! - ordinals[index]!;
      if (lead > 0) leaders.set(entryIds[index]!, index);
    }
    return Array.from(leaders.values(), (index) => this.at(index)).sort(byScore);
  }

  ofEntries(entryIds: ReadonlySet<number>): ScoredPassage[] {
    return this.where((index) => entryIds.has(this.entryIds[index]!));
  }

  among(passages: PassageMap<unknown>): ScoredPassage[] {
    return this.where((index) => passages.has({ entryId: this.entryIds[index]!, ordinal: this.ordinals[index]! }));
  }

  /** The passages for which `change` gives something, as it gives them. */
  keep(change: (passage: ScoredPassage) => ScoredPassage | undefined): Scores {
    const kept: ScoredPassage[] = [];
    for (let index = 0; index < this.size; index++) {
      const changed = change(this.at(index));
      if (changed) kept.push(changed);
    }
    return Scores.of(kept);
  }

  private where(isWanted: (index: number) => boolean): ScoredPassage[] {
    const found: ScoredPassage[] = [];
    for (let index = 0; index < this.size; index++) if (isWanted(index)) found.push(this.at(index));
    return found.sort(byScore);
  }

  private at(index: number): ScoredPassage {
    const { entryIds, ordinals, scores, lastOrdinals } = this;
    const lastOrdinal = lastOrdinals.get(index);
    return { entryId: entryIds[index]!, ordinal: ordinals[index]!, score: scores[index]!, lastOrdinal };
  }
}
