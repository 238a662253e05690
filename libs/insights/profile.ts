import type { Mention } from '../contracts/insights.js';
import { mentionKey } from './mentions.js';
import type { Sentence } from './sentences.js';
import { namesOfSpeakers } from './speakers.js';
import type { Term } from './terms.js';

/** A key that is the same in every item, how often this item uses it, and its label if it can be shown as a topic. */
export type Feature = [key: string, count: number, label?: string];

/** What an item is compared by. Its speakers, greetings and adverts are no part of it. */
export interface Profile {
  /** Most important first. */
  terms: Feature[];
  names: Feature[];
}

/** More terms than this found no more partners among 58 podcast episodes. */
const MOST_TERMS = 500;
const MOST_NAMES = 200;

export function profileOf(terms: readonly Term[], mentions: readonly Mention[], body: readonly Sentence[]): Profile {
  const speakers = namesOfSpeakers(body);
  // By the first name, since a transcript may have another surname for a speaker than is said aloud.
  const speaks = ({ name, type }: Mention): boolean =>
    type === 'person' && speakers.has(name.toLowerCase().split(' ')[0] ?? '');
  const inBody = new Set(body.map(({ text }) => text));
  const names = mentions.filter(
    (mention) => !speaks(mention) && mention.locations.some(({ quote }) => inBody.has(quote)),
  );
  return {
    terms: terms
      .slice(0, MOST_TERMS)
      .map(({ key, count, label, isTopic }) => (isTopic ? [key, count, label] : [key, count])),
    names: names.slice(0, MOST_NAMES).map(({ name, count }) => [mentionKey(name), count, name]),
  };
}

/** The unit-length mean of the vectors, each counted by its weight. Undefined when they sum to nothing. */
export function meanVector(vectors: readonly Float32Array[], weights: readonly number[]): number[] | undefined {
  const sum = new Float64Array(vectors[0]?.length ?? 0);
  for (const [index, vector] of vectors.entries()) {
    const weight = weights[index] ?? 0;
    for (let at = 0; at < sum.length; at++) sum[at] = (sum[at] ?? 0) + weight * (vector[at] ?? 0);
  }
  const length = Math.hypot(...sum);
  return length > 0 ? Array.from(sum, (value) => Math.fround(value / length)) : undefined;
}

const KEY_TERMS = 16;

/** The few terms by which an item is shortlisted for comparison. */
export function keyTermsOf({ terms }: Profile): string[] {
  return terms.slice(0, KEY_TERMS).map(([key]) => key);
}
