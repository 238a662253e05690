// Ranks a shortlist of items by how like they are to the ones that someone likes.
import type { Feature, Profile } from './profile.js';

export interface Comparable {
  id: string;
  profile: Profile;
  /** Of unit length. Absent where the embedder does not know the item's language, or has since been changed. */
  vector?: readonly number[];
}

export interface Likeness {
  id: string;
  /** The liked item that it is most like. */
  likedId: string;
  score: number;
  sharedTopics: string[];
}

/** Set on 58 Changelog Media episodes, against the rare links that their show notes share. */
const WEIGHTS = { terms: 0.55, names: 0.3, vector: 0.15 };
/** An item that is a little like everything gives up this share of its mean likeness to its nearest neighbours. */
const HUB_DISCOUNT = 0.7;
const NEIGHBOURS = 5;
const TOPICS_SHOWN = 5;
/** With no topic in common, two items must be at least this close in meaning. */
const LEAST_COSINE = 0.45;

type Weighted = Map<string, number>;

/** Unit vectors in which a feature counts for less the more of the shortlist has it, as a show's catchphrases do. */
function weighted(lists: readonly Feature[][]): Weighted[] {
  const holders = new Map<string, number>();
  for (const [key] of lists.flat()) holders.set(key, (holders.get(key) ?? 0) + 1);
  return lists.map((features) => {
    const weights = features.map(
      ([key, count]) => Math.log(1 + count) * Math.log((lists.length + 1) / (holders.get(key) ?? 1)),
    );
    const length = Math.hypot(...weights) || 1;
    return new Map(features.map(([key], index) => [key, (weights[index] ?? 0) / length]));
  });
}

/** Adds every pair's weighted inner product to `table`, going through each feature's holders and not through every pair. */
function addProducts(table: Float64Array, vectors: readonly Weighted[], share: number): void {
  const holders = new Map<string, [number, number][]>();
  for (const [row, vector] of vectors.entries()) {
    for (const [key, weight] of vector) {
      const earlier = holders.get(key) ?? [];
      for (const [column, other] of earlier) {
        const cell = row * vectors.length + column;
        table[cell] = (table[cell] ?? 0) + share * weight * other;
      }
      earlier.push([row, weight]);
      holders.set(key, earlier);
    }
  }
}

function cosine(a: Comparable | undefined, b: Comparable | undefined): number {
  const [left = [], right = []] = [a?.vector, b?.vector];
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += (left[at] ?? 0) * (right[at] ?? 0);
  return sum;
}

function sharedTopics(
  features: readonly Feature[],
  own: Weighted,
  other: Weighted,
): { label: string; weight: number }[] {
  return features.flatMap(([key, , label], rank) => {
    // The lesser weight counts, so that a topic is one that both items dwell on.
    const weight = Math.min(own.get(key) ?? 0, other.get(key) ?? 0) / Math.log(10 + rank);
    return label && weight > 0 ? [{ label, weight }] : [];
  });
}

/** "Visual Studio" and "Studio Code" are one topic, and so are "Vue" and "Vuex". */
function withoutOverlaps(labels: readonly string[]): string[] {
  const wordsOf = (label: string): string[] => label.toLowerCase().split(' ');
  const isRepeat = (a: string, b: string): boolean =>
    a === b || (Math.min(a.length, b.length) > 2 && (a.startsWith(b) || b.startsWith(a)));
  const kept: string[] = [];
  for (const label of labels) {
    const taken = kept.flatMap(wordsOf);
    if (!wordsOf(label).some((word) => taken.some((other) => isRepeat(word, other)))) kept.push(label);
    if (kept.length === TOPICS_SHOWN) break;
  }
  return kept;
}

/** Most alike first. With several liked items, one that suits them all beats one that is as close to just one. */
export function rankSimilar(
  liked: readonly Comparable[],
  candidates: readonly Comparable[],
  limit: number,
): Likeness[] {
  const all = [...liked, ...candidates];
  const terms = weighted(all.map(({ profile }) => profile.terms));
  const names = weighted(all.map(({ profile }) => profile.names));
  const table = new Float64Array(all.length ** 2);
  addProducts(table, terms, WEIGHTS.terms);
  addProducts(table, names, WEIGHTS.names);
  const likeness = (a: number, b: number): number =>
    (table[Math.max(a, b) * all.length + Math.min(a, b)] ?? 0) + WEIGHTS.vector * cosine(all[a], all[b]);

  const scored = candidates.map((candidate, index) => {
    const row = liked.length + index;
    const toOthers = all.map((_, column) => (column === row ? 0 : likeness(row, column)));
    const toLiked = toOthers.slice(0, liked.length);
    const closest = toLiked.indexOf(Math.max(...toLiked));
    const hubness = mean(toOthers.sort((a, b) => b - a).slice(0, NEIGHBOURS), NEIGHBOURS);
    const score = ((toLiked[closest] ?? 0) + mean(toLiked, toLiked.length)) / 2 - HUB_DISCOUNT * hubness;
    return { candidate, row, closest, score };
  });

  const none: Weighted = new Map();
  return scored
    .sort((a, b) => b.score - a.score)
    .flatMap(({ candidate, row, closest, score }) => {
      const shared = [
        ...sharedTopics(candidate.profile.terms, terms[row] ?? none, terms[closest] ?? none),
        ...sharedTopics(candidate.profile.names, names[row] ?? none, names[closest] ?? none).map((topic) => ({
          ...topic,
          weight: topic.weight / 2,
        })),
      ];
      if (shared.length === 0 && cosine(candidate, liked[closest]) < LEAST_COSINE) return [];
      const labels = shared.sort((a, b) => b.weight - a.weight).map(({ label }) => label);
      return [
        {
          id: candidate.id,
          likedId: liked[closest]?.id ?? '',
          score: (score + HUB_DISCOUNT) / (1 + HUB_DISCOUNT),
          sharedTopics: withoutOverlaps(labels),
        },
      ];
    })
    .slice(0, limit);
}

function mean(values: readonly number[], count: number): number {
  return values.reduce((sum, value) => sum + value, 0) / count;
}
