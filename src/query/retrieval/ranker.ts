import { Injectable } from '@nestjs/common';
import sql, { join } from 'sql-template-tag';
import type { SearchMode } from '#libs/contracts/search';
import { SHORT_ITEM } from '#libs/search/bm25';
import { followConversation } from '#libs/search/conversation';
import { type Evidence, fuse } from '#libs/search/fuse';
import { byScore, groupByEntry, type PassageKey, PassageMap } from '#libs/search/passage-map';
import { byPassage } from '#libs/search/postings';
import { possibleSpeakers, type Query } from '#libs/search/query';
import { Ranking } from '#libs/search/ranking';
import type { ScoredPassage } from '#libs/search/scores';
import { closenessOf } from '#libs/search/space-geometry';
import { shareSpoken } from '#libs/search/turns';
import { foreignTo } from '#libs/text/language';
import { knows } from '#src/models/spaces';
import { Database } from '#src/platform/database/database';
import { vectorParameter } from '../indexing/vector-parameter.js';
import type { KeywordResults } from './keyword-engine.js';
import { Neighbours } from './neighbours.js';
import type { Probe } from './query-embedder.js';
import type { Selection } from './selection.js';
import { unnestKeys } from './unnest-keys.js';

export interface RankRequest {
  mode: Exclude<SearchMode, 'keyword'>;
  selection: Selection;
  query: Query;
  /** At least one. */
  probes: readonly Probe[];
  keywords: KeywordResults;
  /** The ranking is to have passages of this many items, if there are so many. */
  minItems: number;
  isQuestion: boolean;
}

/** How many of the best keyword matches are weighed by meaning too. It is fixed, so that every page sees one order. */
const KEYWORD_DEPTH = 100;

/** A short item is about one thing, so the mean of its passages has this share in the closeness of each. */
const WHOLE_ITEM_SHARE = 0.5;

interface Measured extends PassageKey {
  isSpeech: boolean;
  lexiconId: number;
  space: string;
  /** Null where the query has no vector in the passage's space. */
  cosine: number | null;
  /** With the mean of the item's passages; null for a long item. */
  itemCosine: number | null;
}

type Candidate = Measured & Evidence;

/** Ranks passages by their meaning, or by meaning and keywords together. */
@Injectable()
export class Ranker {
  constructor(
    private readonly database: Database,
    private readonly neighbours: Neighbours,
  ) {}

  async rank(request: RankRequest): Promise<Ranking> {
    const { mode, selection, query, probes, keywords, minItems } = request;
    const keywordMatches = keywords.matches;
    // Only the keyword matches are known to hold the phrases.
    const hasPhrases = query.phrases.length > 0;
    const leading = mode === 'hybrid' || hasPhrases ? keywordMatches.best(KEYWORD_DEPTH) : [];
    const nearest = hasPhrases
      ? []
      : await Promise.all(probes.map((probe) => this.neighbours.find(selection, query, probe, minItems)));
    const chosen = PassageMap.of([...leading, ...nearest.flat()]);
    const matches = PassageMap.of(keywordMatches.among(chosen));
    const candidates = toCandidates(request, await this.measure(probes, chosen.keys()), matches);

    const scored = mode === 'hybrid' ? await this.fuse(request, candidates) : candidates.map(byMeaning);
    const measured = PassageMap.of(candidates);
    const ranked = scored.map((passage) => {
      const { keywordScore, cosine, isUnderstood } = measured.get(passage)!;
      const { entryId, ordinal, score } = passage;
      const lastOrdinal = matches.get(passage)?.lastOrdinal;
      return {
        entryId,
        ordinal,
        lastOrdinal,
        score,
        keywordScore,
        cosine: isUnderstood ? (cosine ?? undefined) : undefined,
      };
    });
    return new Ranking(ranked, leading.length > 0 ? keywordMatches : undefined);
  }

  private async fuse(request: RankRequest, candidates: Candidate[]): Promise<ScoredPassage[]> {
    const { selection, query, keywords, isQuestion } = request;
    const fused = fuse(candidates, keywords.fullScore, isQuestion).sort(byScore);
    const episodes = new Set(candidates.filter(({ isSpeech }) => isSpeech).map(({ entryId }) => entryId));
    // Favouring the thick of a discussion would bury a fact that is said once, in passing.
    if (episodes.size === 0 || isQuestion) return fused;

    const index = selection.words.within(episodes);
    const speakers = await index.read(await index.find(possibleSpeakers(query)));
    const named = [...speakers.values()].map(byPassage);
    const namedShare = (passage: PassageKey): number =>
      named.flatMap((turns) => turns.get(passage) ?? []).reduce((sum, turns) => sum + shareSpoken(turns), 0);
    return groupByEntry(fused).flatMap((passages) =>
      episodes.has(passages[0]!.entryId) ? followConversation(passages, namedShare) : passages,
    );
  }

  /** Each passage is compared with the query's vector in its own space. */
  private measure(probes: readonly Probe[], passages: PassageKey[]): Promise<Measured[]> {
    const cases = probes.map(({ space, vector }) => sql`WHEN ${space} THEN ${vectorParameter(vector)}`);
    const query = sql`CASE entry.space ${join(cases, ' ')} END`;
    return this.database.query<Measured>(sql`
      SELECT entry_id AS "entryId", ordinal, kind = 'episode' AS "isSpeech", lexicon_id AS "lexiconId", space,
        (SELECT inner_product(embedding, ${query}) FROM passage_vectors
          WHERE (entry_id, ordinal, space) = (keys.entry_id, keys.ordinal, entry.space)) AS cosine,
        (SELECT inner_product(mean, ${query}) FROM entry_vectors
          WHERE (entry_id, space) = (keys.entry_id, entry.space) AND passage_count <= ${SHORT_ITEM}) AS "itemCosine"
      FROM ${unnestKeys(passages)} JOIN index_entries entry ON id = entry_id AND published`);
  }
}

function toCandidates(
  { selection, query, probes }: RankRequest,
  passages: readonly Measured[],
  matches: PassageMap<ScoredPassage>,
): Candidate[] {
  const languages = new Map(selection.lexicons.map(({ id, language }) => [id, language]));
  const foreign = foreignTo(query.text, [...languages.values()]);
  return passages.map((passage) => {
    const { space, cosine, itemCosine, lexiconId } = passage;
    const probe = probes.find((each) => each.space === space);
    const language = languages.get(lexiconId) ?? 'en';
    const blended = cosine === null ? null : cosine + WHOLE_ITEM_SHARE * ((itemCosine ?? cosine) - cosine);
    return Object.assign(passage, {
      keywordScore: matches.get(passage)?.score ?? 0,
      closeness: blended === null ? null : closenessOf(space, blended),
      isUnderstood: probe !== undefined && knows(probe, language),
      isForeign: probe !== undefined && probe.languages === undefined && foreign.has(language),
    });
  });
}

function byMeaning({ entryId, ordinal, closeness }: Candidate): ScoredPassage {
  return { entryId, ordinal, score: closeness ?? 0 };
}
