import type { PassageKey } from './passage-map.js';
import type { ScoredPassage } from './scores.js';

export interface Evidence extends PassageKey {
  keywordScore: number;
  /** In meaning, on the scale that all spaces share. Null where the query has no vector in the passage's space. */
  closeness: number | null;
  /** Whether the embedder knows the item's language. */
  isUnderstood: boolean;
}

/** The share of meaning in a score, the rest being keywords. Measured on SciFact, QMSum and XQuAD. */
const MEANING_SHARE = 0.5;
const MEANING_SHARE_IF_NOT_UNDERSTOOD = 0.15;

/** Scores from 0 to 1. Both parts are scaled to the candidates at hand, since each model has its own range of cosines. */
export function fuse(candidates: readonly Evidence[]): ScoredPassage[] {
  const bestKeywords = Math.max(...candidates.map(({ keywordScore }) => keywordScore)) || 1;
  const measured = candidates.flatMap(({ closeness }) => closeness ?? []);
  const farthest = Math.min(...measured);
  const spread = Math.max(...measured) - farthest || 1;

  return candidates.map((candidate) => {
    const { entryId, ordinal, keywordScore, closeness, isUnderstood } = candidate;
    const keywords = keywordScore / bestKeywords;
    const meaning = closeness === null ? keywords : (closeness - farthest) / spread;
    const share = isUnderstood ? MEANING_SHARE : MEANING_SHARE_IF_NOT_UNDERSTOOD;
    return { entryId, ordinal, score: keywords + share * (meaning - keywords) };
  });
}
