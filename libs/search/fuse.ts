import type { PassageKey } from './passage-map.js';
import type { ScoredPassage } from './scores.js';

export interface Evidence extends PassageKey {
  keywordScore: number;
  /** Null while a passage waits to be embedded again. */
  cosine: number | null;
  /** With the mean of the item's passages; null for a long item. */
  itemCosine: number | null;
  /** Whether the embedder knows the item's language. */
  isUnderstood: boolean;
}

/** The share of meaning in a score, the rest being keywords. Measured on SciFact, QMSum and XQuAD. */
const MEANING_SHARE = 0.5;
const MEANING_SHARE_IF_NOT_UNDERSTOOD = 0.15;
const WHOLE_ITEM_SHARE = 0.5;

/** A passage's closeness to the query, which for a short item is partly the whole item's. */
export function closeness({ cosine, itemCosine }: Evidence): number | null {
  if (cosine === null || itemCosine === null) return cosine;
  return cosine + WHOLE_ITEM_SHARE * (itemCosine - cosine);
}

/** Scores from 0 to 1. Both parts are scaled to the candidates at hand, since each model has its own range of cosines. */
export function fuse(candidates: readonly Evidence[]): ScoredPassage[] {
  const bestKeywords = Math.max(...candidates.map(({ keywordScore }) => keywordScore)) || 1;
  const measured = candidates.flatMap((candidate) => closeness(candidate) ?? []);
  const farthest = Math.min(...measured);
  const spread = Math.max(...measured) - farthest || 1;

  return candidates.map((candidate) => {
    const { entryId, ordinal, keywordScore, isUnderstood } = candidate;
    const keywords = keywordScore / bestKeywords;
    const close = closeness(candidate);
    const meaning = close === null ? keywords : (close - farthest) / spread;
    const share = isUnderstood ? MEANING_SHARE : MEANING_SHARE_IF_NOT_UNDERSTOOD;
    return { entryId, ordinal, score: keywords + share * (meaning - keywords) };
  });
}
