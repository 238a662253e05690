import { Injectable } from '@nestjs/common';
import type { SearchQuery, SearchResults } from '#libs/contracts/search';
import { groupByEntry } from '#libs/search/passage-map';
import { parseQuery, type Query } from '#libs/search/query';
import type { RankedPassage, Ranking } from '#libs/search/ranking';
import { Collections } from '#src/library/collections/collections';
import { Items } from '#src/library/items/items';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { PassageLoader } from '../retrieval/passage-loader.js';
import { Retriever } from '../retrieval/retriever.js';
import { type Marking, toHit, toMatch } from './to-hit.js';

/** Beside the best passage, one that scores less than this share of it has only a stray word in common. */
const MATCH_SHARE = 0.4;
/** Each is a read of its own, perhaps of very common words. */
const MAX_OPERATORS = 16;

type Page = { from: number; to: number };
type Hits = Pick<SearchResults, 'hits' | 'total'>;

@Injectable()
export class Search {
  constructor(
    private readonly collections: Collections,
    private readonly items: Items,
    private readonly retriever: Retriever,
    private readonly loader: PassageLoader,
  ) {}

  async search(scope: Scope, request: SearchQuery): Promise<SearchResults> {
    const { q, mode, itemId, collectionId, kind, speaker, after, before, group, prefix, limit, cursor } = request;
    if (itemId) await this.items.require(scope, itemId);
    if (collectionId) await this.collections.require(scope, collectionId);

    const filter = { itemIds: itemId ? [itemId] : undefined, collectionId, kind, speaker, after, before };
    const options = { mode, filter, minItems: group ? limit : 1 };
    const { ranking, sought, warnings } = await this.retriever.rank(scope, parseWithinLimits(q, prefix), options);

    const marking = { sought, speaker };
    const from = Number(cursor ?? 0);
    const page = { from, to: from + limit };
    const { hits, total } = group
      ? await this.byItem(scope, ranking, page, marking, request.maxMatches)
      : await this.byPassage(scope, ranking, page, marking);
    return { hits, total, nextCursor: page.to < total ? String(page.to) : null, warnings };
  }

  private async byPassage(scope: Scope, ranking: Ranking, { from, to }: Page, marking: Marking): Promise<Hits> {
    const passages = await this.loader.load(scope, ranking.best(to).slice(from));
    return { hits: passages.map((passage) => toHit(passage, marking)), total: ranking.count() };
  }

  private async byItem(
    scope: Scope,
    ranking: Ranking,
    { from, to }: Page,
    marking: Marking,
    maxMatches: number,
  ): Promise<Hits> {
    const leaders = ranking.bestOfEachEntry();
    const groups = ranking
      .ofEntries(leaders.slice(from, to).map(({ entryId }) => entryId))
      .map((passages) => strongest(passages, leaders[0]!.score));
    const counts = new Map(groups.map((passages) => [passages[0]!.entryId, passages.length]));
    const shown = groups.flatMap((passages) => passages.slice(0, 1 + maxMatches));
    const hits = groupByEntry(await this.loader.load(scope, shown)).map(([best, ...rest]) => ({
      ...toHit(best!, marking),
      matches: rest.sort((a, b) => a.ordinal - b.ordinal).map((passage) => toMatch(passage, marking)),
      matchCount: counts.get(best!.entryId),
    }));
    return { hits, total: leaders.length };
  }
}

/** An item's best passage, and those that come near it in keywords or near the search's best in all. */
function strongest(passages: readonly RankedPassage[], topScore: number): RankedPassage[] {
  const bestKeywords = passages.reduce((most, { keywordScore }) => Math.max(most, keywordScore), 0);
  return passages.filter(
    ({ score, keywordScore }, rank) =>
      rank === 0 || keywordScore > bestKeywords * MATCH_SHARE || score >= topScore * MATCH_SHARE,
  );
}

function parseWithinLimits(typed: string, prefix: boolean): Query {
  const query = parseQuery(typed, { prefix });
  if (query.phrases.length + query.excludedPhrases.length + query.excludedWords.length > MAX_OPERATORS) {
    throw Problem.invalid(`q: a search can have at most ${MAX_OPERATORS} phrases and exclusions.`);
  }
  return query;
}
