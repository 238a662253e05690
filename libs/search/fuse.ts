import type { PassageKey } from './passage-map.js';
import type { ScoredPassage } from './scores.js';

export interface Evidence extends PassageKey {
  keywordScore: number;
  /** In meaning, on the scale that all spaces share. Null where the query has no vector in the passage's space. */
  closeness: number | null;
  /** Whether the embedder knows the item's language. */
  isUnderstood: boolean;
  /** Whether the query is in another language, which the embedder knows too. */
  isForeign: boolean;
}

/** The share of meaning in a score, the rest being keywords. Measured on SciFact, QMSum and XQuAD. */
const MEANING_SHARE = 0.5;
/** Measured on model-labelled questions about podcasts. On SQuAD, it makes no difference. */
const MEANING_SHARE_IN_A_QUESTION = 0.7;
const MEANING_SHARE_IF_NOT_UNDERSTOOD = 0.15;
/**
 * A passage in another language can share only names and numbers with the query, so it loses little for lacking the
 * rest. At 1, it would beat equal passages in the query's own language. Measured on mixed libraries of XQuAD.
 */
const MEANING_SHARE_IF_FOREIGN = 0.8;
/** That holds in full only for a passage as close as answers usually are, and not for the best of a poor lot. */
const CLOSENESS_OF_AN_ANSWER = 0.6;
/**
 * Keyword scores are taken as a share of the best, or of this much of a full match if that is more. Otherwise one
 * chance word would count as much as the whole query wherever nothing has more. Measured on XQuAD and QMSum.
 */
const LEAST_BEST_MATCH = 0.8;

/** Scores from 0 to 1. Meaning is scaled to the candidates at hand, since each query has its own range of cosines. */
export function fuse(candidates: readonly Evidence[], fullKeywordScore: number, isQuestion = false): ScoredPassage[] {
  const bestKeywords =
    Math.max(LEAST_BEST_MATCH * fullKeywordScore, ...candidates.map(({ keywordScore }) => keywordScore)) || 1;
  const measured = candidates.flatMap(({ closeness }) => closeness ?? []);
  const farthest = Math.min(...measured);
  const spread = Math.max(...measured) - farthest || 1;
  const share = isQuestion ? MEANING_SHARE_IN_A_QUESTION : MEANING_SHARE;

  return candidates.map((candidate) => {
    const { entryId, ordinal, keywordScore, closeness, isUnderstood, isForeign } = candidate;
    const keywords = keywordScore / bestKeywords;
    if (closeness === null) return { entryId, ordinal, score: keywords };
    const blend = (meaning: number, range: number): number =>
      keywords + meaning * ((closeness - farthest) / range - keywords);
    const usual = blend(isUnderstood ? share : MEANING_SHARE_IF_NOT_UNDERSTOOD, spread);
    const asForeign = isForeign
      ? blend(MEANING_SHARE_IF_FOREIGN, Math.max(spread, CLOSENESS_OF_AN_ANSWER - farthest))
      : 0;
    return { entryId, ordinal, score: Math.max(usual, asForeign) };
  });
}
