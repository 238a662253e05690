import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { SearchMode } from '#libs/contracts/search';
import { type ScoredPassage, SHORT_ITEM } from '#libs/search/bm25';
import { followConversation } from '#libs/search/conversation';
import { closeness, type Evidence, fuse } from '#libs/search/fuse';
import { byScore, groupByEntry, type PassageKey, PassageMap } from '#libs/search/passage-map';
import { byPassage } from '#libs/search/postings';
import { possibleSpeakers, type Query } from '#libs/search/query';
import { shareSpoken } from '#libs/search/turns';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';
import { vectorParameter } from '../indexing/vector-parameter.js';
import type { KeywordMatch } from './keyword-engine.js';
import { Neighbours } from './neighbours.js';
import type { Selection } from './selection.js';
import { unnestKeys } from './unnest-keys.js';

export interface RankedPassage extends KeywordMatch {
  keywordScore: number;
  /** Absent when it was not measured, or the embedder does not know the item's language. */
  cosine?: number;
}

export interface Ranking {
  mode: Exclude<SearchMode, 'keyword'>;
  selection: Selection;
  query: Query;
  vector: Float32Array;
  keywordMatches: readonly KeywordMatch[];
  /** The ranking is to have passages of this many items, if there are so many. */
  minItems: number;
}

/** How many of the best keyword matches are weighed by meaning too. It is fixed, so that every page sees one order. */
const KEYWORD_DEPTH = 100;

type Candidate = Evidence & { isSpeech: boolean };

/** Ranks passages by their meaning, or by meaning and keywords together. */
@Injectable()
export class Ranker {
  constructor(
    private readonly database: Database,
    private readonly models: Models,
    private readonly neighbours: Neighbours,
  ) {}

  async rank(ranking: Ranking): Promise<RankedPassage[]> {
    const { mode, selection, query, vector, keywordMatches, minItems } = ranking;
    // Only the keyword matches are known to hold the phrases.
    const hasPhrases = query.phrases.length > 0;
    const leading = mode === 'hybrid' || hasPhrases ? keywordMatches.slice(0, KEYWORD_DEPTH) : [];
    const nearest = hasPhrases ? [] : await this.neighbours.find(selection, query, vector, minItems);
    const chosen = PassageMap.of([...leading, ...nearest]);
    const matches = PassageMap.of(keywordMatches.filter((match) => chosen.has(match)));
    const candidates = await this.measure(ranking, chosen.keys(), matches);

    const scored = mode === 'hybrid' ? await this.fuse(ranking, candidates) : candidates.map(byMeaning);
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
    return [...ranked, ...trailing(ranked, leading.length > 0 ? keywordMatches : [])].sort(byScore);
  }

  private async fuse({ selection, query }: Ranking, candidates: Candidate[]): Promise<ScoredPassage[]> {
    const fused = fuse(candidates).sort(byScore);
    const episodes = new Set(candidates.filter(({ isSpeech }) => isSpeech).map(({ entryId }) => entryId));
    if (episodes.size === 0) return fused;

    const index = selection.words.within(episodes);
    const speakers = await index.read(await index.find(possibleSpeakers(query)));
    const named = [...speakers.values()].map(byPassage);
    const namedShare = (passage: PassageKey): number =>
      named.flatMap((turns) => turns.get(passage) ?? []).reduce((sum, turns) => sum + shareSpoken(turns), 0);
    return groupByEntry(fused).flatMap((passages) =>
      episodes.has(passages[0]!.entryId) ? followConversation(passages, namedShare) : passages,
    );
  }

  private async measure(
    { selection, vector }: Ranking,
    passages: PassageKey[],
    matches: PassageMap<KeywordMatch>,
  ): Promise<Candidate[]> {
    const { space, languages } = this.models.embedder(selection.scope.workspaceId);
    const understood = selection.lexicons.filter(({ language }) => languages?.includes(language) ?? true);
    const query = vectorParameter(vector);
    const rows = await this.database.query<Omit<Candidate, 'keywordScore'>>(sql`
      SELECT entry_id AS "entryId", ordinal, kind = 'episode' AS "isSpeech",
        lexicon_id = ANY(${understood.map(({ id }) => id)}::int[]) AS "isUnderstood",
        (SELECT inner_product(embedding, ${query}) FROM passage_vectors
          WHERE (entry_id, ordinal, space) = (keys.entry_id, keys.ordinal, ${space})) AS cosine,
        (SELECT inner_product(mean, ${query}) FROM entry_vectors
          WHERE (entry_id, space) = (keys.entry_id, ${space}) AND passage_count <= ${SHORT_ITEM}) AS "itemCosine"
      FROM ${unnestKeys(passages)} JOIN index_entries ON id = entry_id AND published`);
    return rows.map((row) => Object.assign(row, { keywordScore: matches.get(row)?.score ?? 0 }));
  }
}

/** There may be tens of thousands of these, and spreading an object is ten times as slow as naming its fields. */
export function byKeywordsAlone({ entryId, ordinal, lastOrdinal, score }: KeywordMatch, scale: number): RankedPassage {
  return { entryId, ordinal, lastOrdinal, score: score * scale, keywordScore: score, cosine: undefined };
}

function byMeaning(candidate: Candidate): ScoredPassage {
  return { entryId: candidate.entryId, ordinal: candidate.ordinal, score: closeness(candidate) ?? 0 };
}

/** The keyword matches that were not weighed by meaning, scored to follow all those that were. */
function trailing(ranked: readonly RankedPassage[], keywordMatches: readonly KeywordMatch[]): RankedPassage[] {
  const weighed = PassageMap.of(ranked);
  const rest = keywordMatches.filter((match) => !weighed.has(match));
  const lowest = Math.min(1, ...ranked.filter(({ keywordScore }) => keywordScore > 0).map(({ score }) => score));
  const scale = Math.max(0, lowest) / (keywordMatches[0]?.score ?? 1);
  return rest.map((match) => byKeywordsAlone(match, scale));
}
