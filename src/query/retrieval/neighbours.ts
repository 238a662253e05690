import { Injectable } from '@nestjs/common';
import type { PassageKey } from '#libs/search/passage-map';
import { hasExclusions, isExcluded, type Query } from '#libs/search/query';
import { PassageLoader } from './passage-loader.js';
import type { Probe } from './query-embedder.js';
import type { Selection } from './selection.js';
import { VectorSearch } from './vector-search.js';

/** As many as the largest page. */
const DEPTH = 100;
/** Excluded words may rule out most of the nearest passages. */
const MAX_DEPTH = 900;

/** The passages that a search takes for their meaning, in one space. */
@Injectable()
export class Neighbours {
  constructor(
    private readonly vectors: VectorSearch,
    private readonly loader: PassageLoader,
  ) {}

  /** The nearest passages can all lie in a few long items, so it looks past those until it has `minItems` items. */
  async find(selection: Selection, query: Query, probe: Probe, minItems: number): Promise<PassageKey[]> {
    const found: PassageKey[] = [];
    const entryIds = new Set<number>();
    for (;;) {
      const nearest = await this.nearestAllowed(selection, query, probe, entryIds);
      found.push(...nearest);
      for (const { entryId } of nearest) entryIds.add(entryId);
      if (nearest.length < DEPTH || entryIds.size >= minItems) return found;
    }
  }

  private async nearestAllowed(
    selection: Selection,
    query: Query,
    probe: Probe,
    skipped: ReadonlySet<number>,
  ): Promise<PassageKey[]> {
    for (let depth = DEPTH; ; depth *= 3) {
      const nearest = await this.vectors.nearest(selection, probe, depth, skipped);
      if (!hasExclusions(query)) return nearest;
      const loaded = await this.loader.load(selection.scope, nearest);
      const allowed = loaded.filter(({ item, text }) => !isExcluded(query, `${item.title}\n${text}`, item.language));
      if (allowed.length >= DEPTH || nearest.length < depth || depth >= MAX_DEPTH) return allowed.slice(0, DEPTH);
    }
  }
}
