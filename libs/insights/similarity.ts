// Ranks a shortlist of items by how like they are to the ones that someone likes.
import { toUnitLength } from '../models/unit-vector.js';
import { centred } from '../search/space-geometry.js';
import type { Feature, Profile } from './profile.js';
import { type Shared, sharedBy, type Weighed } from './shared-topics.js';

export interface Comparable {
  id: string;
  profile: Profile;
  space: string;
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
/**
 * Two items this close in meaning need no topic in common. Below the second, words in common are chance. Once centred,
 * 99% of XQuAD's unrelated paragraphs are below the first and 80% below the second, with e5 and the multilingual model.
 */
const COSINE = { enough: 0.45, least: 0.2 };

/** Unit vectors in which a feature counts for less the more of the shortlist has it, as a show's catchphrases do. */
function weigh(lists: readonly Feature[][]): number[][] {
  const holders = new Map<string, number>();
  for (const features of lists) for (const [key] of features) holders.set(key, (holders.get(key) ?? 0) + 1);
  return lists.map((features) => {
    const weights = features.map(
      ([key, count]) => Math.log(1 + count) * Math.log((lists.length + 1) / (holders.get(key) ?? 1)),
    );
    const length = Math.hypot(...weights) || 1;
    return weights.map((weight) => weight / length);
  });
}

/** Adds every pair's weighted inner product to `table`, going through each feature's holders and not through every pair. */
function addProducts(table: Float64Array, items: readonly Weighed[], kind: keyof Profile): void {
  const holders = new Map<string, { rows: number[]; weights: number[] }>();
  for (const [row, { profile, weights }] of items.entries()) {
    for (const [rank, [key]] of profile[kind].entries()) {
      const weight = weights[kind][rank]!;
      let earlier = holders.get(key);
      if (!earlier) holders.set(key, (earlier = { rows: [], weights: [] }));
      for (let nth = 0; nth < earlier.rows.length; nth++) {
        table[row * items.length + earlier.rows[nth]!]! += WEIGHTS[kind] * weight * earlier.weights[nth]!;
      }
      earlier.rows.push(row);
      earlier.weights.push(weight);
    }
  }
}

/** Uncentred, any two podcast episodes have a cosine of 0.97 with e5. */
function centredVector({ space, vector }: Comparable): number[] | undefined {
  return vector && Array.from(toUnitLength(centred(space, Float32Array.from(vector))));
}

/** Undefined unless both have a vector, in the same space. */
function cosine({ vector: left, space }: Comparable, { vector: right, space: other }: Comparable): number | undefined {
  if (!left || !right || space !== other) return undefined;
  let sum = 0;
  for (let at = 0; at < left.length; at++) sum += left[at]! * right[at]!;
  return sum;
}

/** How alike any two of the items are, by their places in the list. */
function likenessAmong(items: readonly (Comparable & Weighed)[]): (a: number, b: number) => number {
  const table = new Float64Array(items.length ** 2);
  addProducts(table, items, 'terms');
  addProducts(table, items, 'names');
  const cosines = items.map((item, row) => items.slice(0, row).map((earlier) => cosine(item, earlier)));
  // A pair in two spaces counts as a usual one, so that an item is not passed over for having moved before the rest.
  const measured = cosines.flat().filter((value) => value !== undefined);
  const usual = mean(measured, measured.length || 1);
  for (const [row, toEarlier] of cosines.entries()) {
    for (const [column, value = usual] of toEarlier.entries())
      table[row * items.length + column]! += WEIGHTS.vector * value;
  }
  return (a, b) => table[Math.max(a, b) * items.length + Math.min(a, b)]!;
}

/** In a small library, even the nearest item may have nothing to do with this one. */
function isRelated({ topics, dweltOn }: Shared, closeness = COSINE.least): boolean {
  if (closeness >= COSINE.enough) return true;
  return topics.length > 1 && (dweltOn || closeness >= COSINE.least);
}

function mean(values: readonly number[], count: number): number {
  return values.reduce((sum, value) => sum + value, 0) / count;
}

/** Most alike first. With several liked items, one that suits them all beats one that is as close to just one. */
export function rankSimilar(
  liked: readonly Comparable[],
  candidates: readonly Comparable[],
  limit: number,
): Likeness[] {
  if (liked.length === 0) return [];
  const items = [...liked, ...candidates];
  const terms = weigh(items.map(({ profile }) => profile.terms));
  const names = weigh(items.map(({ profile }) => profile.names));
  const all = items.map((item, row) => ({
    ...item,
    vector: centredVector(item),
    weights: { terms: terms[row]!, names: names[row]! },
  }));
  const likeness = likenessAmong(all);

  const scored = all.slice(liked.length).map((candidate, index) => {
    const toOthers = all.map((_, column) => likeness(liked.length + index, column));
    const toLiked = toOthers.slice(0, liked.length);
    const nearest = Math.max(...toLiked);
    const hubness = mean(toOthers.sort((a, b) => b - a).slice(0, NEIGHBOURS), NEIGHBOURS);
    const score = (nearest + mean(toLiked, toLiked.length)) / 2 - HUB_DISCOUNT * hubness;
    return { candidate, closest: all[toLiked.indexOf(nearest)]!, score: (score + HUB_DISCOUNT) / (1 + HUB_DISCOUNT) };
  });

  const ranked: Likeness[] = [];
  for (const { candidate, closest, score } of scored.sort((a, b) => b.score - a.score)) {
    if (ranked.length === limit) break;
    const shared = sharedBy(candidate, closest);
    if (!isRelated(shared, cosine(candidate, closest))) continue;
    ranked.push({ id: candidate.id, likedId: closest.id, score, sharedTopics: shared.topics });
  }
  return ranked;
}
