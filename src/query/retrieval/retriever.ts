import { Injectable } from '@nestjs/common';
import type { SearchMode } from '#libs/contracts/search';
import { ProviderError } from '#libs/models/call';
import type { Sought } from '#libs/search/highlight';
import { parseQuery, type Query } from '#libs/search/query';
import { type RankedPassage, Ranking } from '#libs/search/ranking';
import { Models } from '#src/models/models';
import type { Scope } from '#src/platform/database/scope';
import { log } from '#src/platform/logging/log';
import { Reembedder } from '../indexing/reembedder.js';
import { KeywordEngine, type KeywordResults } from './keyword-engine.js';
import { type Loaded, PassageLoader } from './passage-loader.js';
import { Ranker } from './ranker.js';
import { type Filter, type Selection, Selector } from './selection.js';

export interface Retrieval {
  /** Best first. */
  passages: Loaded<RankedPassage>[];
  /** Absent when the embedder is down. */
  queryVector: Float32Array | undefined;
}

export interface RankOptions {
  mode: SearchMode;
  filter: Filter;
  /** Meaning alone is to bring passages of this many items. */
  minItems?: number;
  signal?: AbortSignal;
}

export interface Ranked {
  ranking: Ranking;
  sought: Sought;
  queryVector: Float32Array | undefined;
  warnings: string[];
}

/** A hosted embedder is retried for longer than anyone waits for a search. */
const EMBEDDING_PATIENCE_MS = 10_000;

/** Finds the passages for a search or a question. */
@Injectable()
export class Retriever {
  constructor(
    private readonly models: Models,
    private readonly selector: Selector,
    private readonly keywords: KeywordEngine,
    private readonly ranker: Ranker,
    private readonly loader: PassageLoader,
    private readonly reembedder: Reembedder,
  ) {}

  /** The best passages for a question, by keywords and meaning. A quoted phrase is required only if any passage has it. */
  async retrieve(
    scope: Scope,
    question: string,
    { filter = {}, limit, signal }: { filter?: Filter; limit: number; signal?: AbortSignal },
  ): Promise<Retrieval> {
    const options = { mode: 'hybrid', filter, signal } as const;
    const quoted = parseQuery(question, { exclusions: false });
    let ranked = await this.rank(scope, quoted, options);
    if (quoted.phrases.length > 0 && ranked.ranking.count() === 0) {
      ranked = await this.rank(scope, parseQuery(quoted.text, { exclusions: false }), options);
    }
    const best = ranked.ranking.best(limit).map((passage) => ({ ...passage, lastOrdinal: undefined }));
    return { passages: await this.loader.load(scope, best), queryVector: ranked.queryVector };
  }

  /** Every passage found, without its text. */
  async rank(scope: Scope, query: Query, { mode, filter, minItems = 1, signal }: RankOptions): Promise<Ranked> {
    const wantsMeaning = mode !== 'keyword' && query.text !== '';
    const [vector, { selection, matches, sought }] = await Promise.all([
      wantsMeaning ? this.embed(scope, query.text, signal) : undefined,
      this.searchKeywords(scope, query, filter),
    ]);
    const byKeywords = (warnings: string[]): Ranked => {
      return { ranking: new Ranking([], matches), sought, queryVector: vector, warnings };
    };
    if (!wantsMeaning) return byKeywords([]);
    if (!vector) return byKeywords(['The embedding model did not answer, so these results are by keywords alone.']);

    const isPartial = mode === 'semantic' && (await this.reembedder.isBehind(scope));
    const request = { mode: isPartial ? 'hybrid' : mode, selection, query, vector, keywordMatches: matches, minItems };
    const warnings = isPartial
      ? ['Items are being embedded with a new model; until that is done, keywords count too.']
      : [];
    return { ranking: await this.ranker.rank(request), sought, queryVector: vector, warnings };
  }

  private async searchKeywords(
    scope: Scope,
    query: Query,
    filter: Filter,
  ): Promise<KeywordResults & { selection: Selection }> {
    const selection = await this.selector.select(scope, filter);
    return { selection, ...(await this.keywords.search(selection, query)) };
  }

  private async embed(scope: Scope, text: string, signal: AbortSignal | undefined): Promise<Float32Array | undefined> {
    const patience = AbortSignal.timeout(EMBEDDING_PATIENCE_MS);
    try {
      const options = { purpose: 'query', signal: signal ? AbortSignal.any([signal, patience]) : patience } as const;
      return (await this.models.embedder(scope.workspaceId).embed([text], options))[0];
    } catch (error) {
      if (!(error instanceof ProviderError || patience.aborted)) throw error;
      log.warn({ err: error }, 'A query could not be embedded, so it was searched by keywords');
      return undefined;
    }
  }
}
