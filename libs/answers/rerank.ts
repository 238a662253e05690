// The second stage of an answer: orders the windows of the passages that search found.
import { isSpoken } from '../insights/sentences.js';
import type { Reranker } from '../models/readers.js';
import { shareFound, termsFound, termsOf } from './matching.js';
import { type Line, transcript } from './source.js';
import { isBriefExchange, leadIn, type Window, wordsIn } from './windows.js';

export interface Candidate {
  window: Window;
  /** Of its passage in the search, from 0. */
  rank: number;
}

export interface Ranked extends Candidate {
  /** Log-odds against the other windows. */
  score: number;
  /** With the question. Absent when no embedder could tell. */
  cosine: number | undefined;
  /** The weighted share of the question's words that it holds. */
  words: number;
  /** The reranker's score. Absent without one. */
  relevance?: number;
}

export interface Rankers {
  /** The cosine between the query and each text, or undefined if no embedder can tell. */
  compare(query: string, texts: string[]): Promise<number[] | undefined>;
  reranker: Reranker | undefined;
  signal?: AbortSignal;
}

/**
 * Softmax regressions on model-labelled questions about podcasts and on SQuAD, rounded. The reranker was trained on
 * written passages, and counts for less in talk. Shared words add nothing to it, and stand in where it cannot read.
 */
const WEIGHTS = {
  meaning: 1,
  meaningAround: 0.6,
  rank: -0.6,
  length: 0.2,
  inTalk: 0.12,
  alone: 1,
  words: 5,
};
const RERANKED = 14;

/** Best first. The candidates of each item must come in the item's order. */
export async function rerank(query: string, candidates: readonly Candidate[], rankers: Rankers): Promise<Ranked[]> {
  const { reranker, signal } = rankers;
  const texts = candidates.map(({ window }) => transcript(window));
  const cosines = await rankers.compare(query, texts);
  const meanings = standardised(cosines ?? texts.map(() => 0));
  const ranked = candidates.map((candidate, index): Ranked => {
    const { window, rank } = candidate;
    const { language } = window[0].source;
    const terms = termsOf(query, language);
    const words = shareFound(terms, termsFound(texts[index]!, terms, language));
    const score =
      WEIGHTS.meaning * meanings[index]! +
      (leansOnTalk(window) && cosines ? WEIGHTS.meaningAround * meaningAround(index, candidates, meanings) : 0) +
      WEIGHTS.rank * Math.log(1 + rank) +
      WEIGHTS.length * Math.log(1 + wordsIn(window)) +
      (reranker && cosines ? 0 : WEIGHTS.words * words);
    return { ...candidate, score, words, cosine: cosines?.[index] };
  });
  const best = ranked.sort(byScore).slice(0, RERANKED);
  if (!reranker) return best;

  const relevances = await reranker.score(
    query,
    best.map(({ window }) => transcript(withLeadIn(window))),
    { signal },
  );
  const highest = Math.max(...relevances);
  return best
    .map((each, index) => {
      const relevance = relevances[index]!;
      const weight = leansOnTalk(each.window) ? WEIGHTS.inTalk : WEIGHTS.alone;
      return { ...each, relevance, score: each.score + weight * (relevance - highest) };
    })
    .sort(byScore);
}

export function byScore(a: Ranked, b: Ranked): number {
  return b.score - a.score;
}

function leansOnTalk(window: Window): boolean {
  return isSpoken(window[0]) && !isBriefExchange(window);
}

function withLeadIn(window: Window): Line[] {
  return leansOnTalk(window) ? [...leadIn(window), ...window] : window;
}

/** Each embedder has its own range of cosines, and e5's is narrow. */
function standardised(values: readonly number[]): number[] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length) || 1;
  return values.map((value) => (value - mean) / deviation);
}

/** A subject is talked about for a while. A window that search did not bring counts as a little below the mean. */
function meaningAround(index: number, candidates: readonly Candidate[], meanings: readonly number[]): number {
  const { itemId, ordinal } = candidates[index]!.window[0].source;
  const around = [-2, -1, 1, 2].map((offset) => {
    const other = candidates[index + offset]?.window[0].source;
    return other?.itemId === itemId && Math.abs(other.ordinal - ordinal) <= 1 ? meanings[index + offset]! : -1;
  });
  return around.reduce((sum, meaning) => sum + meaning, 0) / around.length;
}
