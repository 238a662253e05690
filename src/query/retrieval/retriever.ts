import { Injectable } from '@nestjs/common';
import type { SearchMode } from '#libs/contracts/search';
import type { Sought } from '#libs/search/highlight';
import { parseQuery, type Query } from '#libs/search/query';
import { type RankedPassage, Ranking } from '#libs/search/ranking';
import { Spaces } from '#src/models/spaces';
import type { Scope } from '#src/platform/database/scope';
import { KeywordEngine } from './keyword-engine.js';
import { type Loaded, PassageLoader } from './passage-loader.js';
import { QueryEmbedder } from './query-embedder.js';
import { Ranker } from './ranker.js';
import { type Filter, Selector } from './selection.js';

export interface Retrieval {
  /** Best first. */
  passages: Loaded<RankedPassage>[];
}

export interface RankOptions {
  mode: SearchMode;
  filter: Filter;
  /** Meaning alone is to bring passages of this many items. */
  minItems?: number;
  /** A question wants the one place that answers it, and puts that in its own words. */
  isQuestion?: boolean;
  signal?: AbortSignal;
}

export interface Ranked {
  ranking: Ranking;
  sought: Sought;
  warnings: string[];
}

const WARNINGS = {
  allFailed: 'The embedding model did not answer, so these results are by keywords alone.',
  someFailed: 'An embedding model did not answer, so some items were searched by keywords alone.',
  moving: 'Items are being embedded with a new model; until that is done, keywords count too.',
  awaited:
    'The model for languages other than English is not here yet, so items in those are found mostly by keywords.',
};

/** Finds the passages for a search or a question. */
@Injectable()
export class Retriever {
  constructor(
    private readonly spaces: Spaces,
    private readonly selector: Selector,
    private readonly keywords: KeywordEngine,
    private readonly ranker: Ranker,
    private readonly loader: PassageLoader,
    private readonly embedder: QueryEmbedder,
  ) {}

  /** The best passages for a question, by keywords and meaning. A quoted phrase is required only if any passage has it. */
  async retrieve(
    scope: Scope,
    question: string,
    { filter = {}, limit, signal }: { filter?: Filter; limit: number; signal?: AbortSignal },
  ): Promise<Retrieval> {
    const options = { mode: 'hybrid', filter, signal, isQuestion: true } as const;
    const quoted = parseQuery(question, { exclusions: false });
    let ranked = await this.rank(scope, quoted, options);
    if (quoted.phrases.length > 0 && ranked.ranking.count() === 0) {
      ranked = await this.rank(scope, parseQuery(quoted.text, { exclusions: false }), options);
    }
    const best = ranked.ranking.best(limit).map((passage) => ({ ...passage, lastOrdinal: undefined }));
    return { passages: await this.loader.load(scope, best) };
  }

  /** Every passage found, without its text. */
  async rank(scope: Scope, query: Query, options: RankOptions): Promise<Ranked> {
    const { mode, filter, minItems = 1, isQuestion = false, signal } = options;
    const selection = await this.selector.select(scope, filter);
    const wantsMeaning = mode !== 'keyword' && query.text !== '';
    const [embedded, keywords] = await Promise.all([
      wantsMeaning ? this.embedder.embed(selection, query.text, signal) : undefined,
      this.keywords.search(selection, query),
    ]);
    const { matches, sought } = keywords;
    if (!wantsMeaning || !embedded) return { ranking: new Ranking([], matches), sought, warnings: [] };

    const { probes, gap } = embedded;
    const warnings: string[] = [];
    if (gap === 'failed') warnings.push(probes.length > 0 ? WARNINGS.someFailed : WARNINGS.allFailed);
    if (selection.lexicons.some(({ language }) => this.spaces.awaitsModel(language))) warnings.push(WARNINGS.awaited);
    if (gap === 'absent' && mode === 'semantic') warnings.push(WARNINGS.moving);
    if (probes.length === 0) return { ranking: new Ranking([], matches), sought, warnings };

    const request = { mode: gap ? 'hybrid' : mode, selection, query, probes, keywords, minItems, isQuestion };
    return { ranking: await this.ranker.rank(request), sought, warnings };
  }
}
