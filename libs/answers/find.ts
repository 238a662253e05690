// The first stage of an answer, after search: the windows of the passages that it found.
import { asks } from './exchanges.js';
import type { Candidate } from './rerank.js';
import { type Line, linesOf, type Source, sourceKey } from './source.js';
import { type Window, windowsOf } from './windows.js';

export interface Retrieved {
  /** Best first. */
  hits: readonly Source[];
  /** The passages on either side of the hits, so that a window can run across a passage's edge. */
  neighbours: readonly Source[];
}

/** Bounds the time of an answer where sentences are very short. A dozen passages of talk make about 45. */
const MOST_WINDOWS = 64;

/** In the order of their items. With a `speaker`, only that person's words and the questions that they answer. */
export function findWindows({ hits, neighbours }: Retrieved, speaker?: string): Candidate[] {
  const ranks = new Map(hits.map((hit, rank) => [sourceKey(hit), rank]));
  const sources = [...hits, ...neighbours].sort((a, b) => a.itemId.localeCompare(b.itemId) || a.ordinal - b.ordinal);
  const candidates = windowsOf([...linesOf(sources).values()].flat())
    .flatMap((window) => (speaker ? ownPart(window, speaker) : [window]))
    .map((window) => {
      return { window, rank: Math.min(...window.map(({ source }) => ranks.get(sourceKey(source)) ?? Infinity)) };
    })
    .filter(({ rank }) => rank < Infinity);
  const kept = new Set(candidates.toSorted((a, b) => a.rank - b.rank).slice(0, MOST_WINDOWS));
  return candidates.filter((candidate) => kept.has(candidate));
}

function ownPart(window: Window, speaker: string): Window[] {
  const from = window.findIndex((line) => line.speaker === speaker);
  if (from < 0) return [];
  const end = window.findIndex((line, index) => index > from && line.speaker !== speaker);
  const own: Line[] = window.slice(asks(window[0]) ? 0 : from, end < 0 ? undefined : end);
  // Their own question, with someone else's reply cut off, says nothing.
  return own.every(asks) ? [] : [own as Window];
}
