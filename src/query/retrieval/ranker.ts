import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { SearchMode } from '#libs/contracts/search';
import { SHORT_ITEM } from '#libs/search/bm25';
import { followConversation } from '#libs/search/conversation';
import { closeness, type Evidence, fuse } from '#libs/search/fuse';
import { byScore, groupByEntry, type PassageKey, PassageMap } from '#libs/search/passage-map';
import { byPassage } from '#libs/search/postings';
import { possibleSpeakers, type Query } from '#libs/search/query';
import { Ranking } from '#libs/search/ranking';
import type { ScoredPassage, Scores } from '#libs/search/scores';
import { shareSpoken } from '#libs/search/turns';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';
import { vectorParameter } from '../indexing/vector-parameter.js';
import { Neighbours } from './neighbours.js';
import type { Selection } from './selection.js';
import { unnestKeys } from './unnest-keys.js';

export interface RankRequest {
  mode: Exclude<SearchMode, 'keyword'>;
  selection: Selection;
  query: Query;
  vector: Float32Array;
  keywordMatches: Scores;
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

  async rank(request: RankRequest): Promise<Ranking> {
    const { mode, selection, query, vector, keywordMatches, minItems } = request;
    // Only the keyword matches are known to hold the phrases.
    const hasPhrases = query.phrases.length > 0;
    const leading = mode === 'hybrid' || hasPhrases ? keywordMatches.best(KEYWORD_DEPTH) : [];
    const nearest = hasPhrases ? [] : await this.neighbours.find(selection, query, vector, minItems);
    const chosen = PassageMap.of([...leading, ...nearest]);
    const matches = PassageMap.of(keywordMatches.among(chosen));
    const candidates = await this.measure(request, chosen.keys(), matches);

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

  private async fuse({ selection, query }: RankRequest, candidates: Candidate[]): Promise<ScoredPassage[]> {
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
    { selection, vector }: RankRequest,
    passages: PassageKey[],
    matches: PassageMap<ScoredPassage>,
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

function byMeaning(candidate: Candidate): ScoredPassage {
  return { entryId: candidate.entryId, ordinal: candidate.ordinal, score: closeness(candidate) ?? 0 };
}
