import { groupsByKey } from '../lists/group-by.js';
import { byScore, groupByEntry, PassageMap } from './passage-map.js';
import { type ScoredPassage, Scores } from './scores.js';

export interface RankedPassage extends ScoredPassage {
  keywordScore: number;
  /** Absent when it was not measured, or the embedder does not know the item's language. */
  cosine?: number;
}

/** A scale of 0 would lose the keywords' order. */
const SMALLEST_SCALE = 1e-9;

/** All that a search found: the passages that were weighed by meaning, and then the other keyword matches. */
export class Ranking {
  private readonly isWeighed: PassageMap<RankedPassage>;
  private readonly scale: number = 1;

  constructor(
    private readonly weighed: readonly RankedPassage[],
    private readonly keywords: Scores = new Scores(),
  ) {
    this.isWeighed = PassageMap.of(weighed);
    const matches = weighed.filter(({ keywordScore }) => keywordScore > 0);
    if (matches.length === 0) return;
    const lowest = Math.min(1, ...matches.map(({ score }) => score));
    this.scale = Math.max(SMALLEST_SCALE, lowest) / Math.max(...matches.map(({ keywordScore }) => keywordScore));
  }

  count(): number {
    return this.weighed.length + this.keywords.size - this.keywords.among(this.isWeighed).length;
  }

  best(count: number): RankedPassage[] {
    return this.merge(this.weighed, this.keywords.best(count + this.weighed.length)).slice(0, count);
  }

  /** Each item's best passage, best first. */
  bestOfEachEntry(): RankedPassage[] {
    return groupByEntry(this.merge(this.weighed, this.keywords.bestOfEachEntry())).map(([best]) => best!);
  }

  /** For each of the entries, all of its passages, best first. */
  ofEntries(entryIds: readonly number[]): RankedPassage[][] {
    const wanted = new Set(entryIds);
    const weighed = this.weighed.filter(({ entryId }) => wanted.has(entryId));
    const groups = groupsByKey(this.merge(weighed, this.keywords.ofEntries(wanted)), ({ entryId }) => entryId);
    return entryIds.map((entryId) => groups.get(entryId)).filter((group) => group !== undefined);
  }

  private merge(weighed: readonly RankedPassage[], matches: readonly ScoredPassage[]): RankedPassage[] {
    const rest = matches
      .filter((match) => !this.isWeighed.has(match))
      .map(({ entryId, ordinal, lastOrdinal, score }) => {
        return { entryId, ordinal, lastOrdinal, score: score * this.scale, keywordScore: score, cosine: undefined };
      });
    return [...weighed, ...rest].sort(byScore);
  }
}
