import type { PassageKey } from './passage-map.js';
import { type Entry, type Occurrence, type Posting, TITLE } from './postings.js';

/** Of all that is being searched. */
export interface Statistics {
  itemCount: number;
  passageCount: number;
  length: number;
}

/** One way in which a term may be written, and how much that counts beside the way it was typed. */
export interface Reading {
  postings: readonly Posting[];
  factor: number;
}

export interface Term {
  weight: number;
  /** The word and its inflections, which are counted together. */
  forms: Reading[];
  /** Other words that may be what was meant. Only the best in a passage counts. */
  guesses: Reading[];
  /** How many passages have the term, when `forms` holds only some of them. */
  frequency?: number;
}

export interface ScoredPassage extends PassageKey {
  score: number;
}

const K1 = 1.2;
const B = 0.75;
/**
 * An item of up to this many passages, such as an abstract, is about one thing, so it is also scored as a whole, and
 * that gets this share. Measured on SciFact and XQuAD.
 */
export const SHORT_ITEM = 8;
const WHOLE_ITEM_SHARE = 0.8;
const TITLE_REPEATS = 2;
/** What the passages of a long item gain from its title. */
const TITLE_SHARE = 0.3;
/** For terms that follow each other in a passage as in the query, with at most one word between. */
const NEARNESS_BONUS = 0.3;
/** Less than the weakest exact match can score, so that no guess overtakes one. */
const GUESS_BESIDE_EXACT = 0.4;

/** Someone who types this few words wants all of them, so a score is scaled by the share that a passage has. */
const FEW_TERMS = 3;
const GUESS_COVERS = 0.25;

export function inverseFrequency(frequency: number, total: number): number {
  return Math.log(1 + (Math.max(0, total - frequency) + 0.5) / (frequency + 0.5));
}

/** Scores every passage that has any of the terms, which come in the query's order. */
export function scoreTerms(terms: readonly Term[], statistics: Statistics): ScoredPassage[] {
  const scorer = new Scorer(statistics);
  for (const [index, term] of terms.entries()) scorer.addTerm(index, term);
  return scorer.results(terms.length <= FEW_TERMS ? terms.reduce((sum, { weight }) => sum + weight, 0) : undefined);
}

interface Count {
  count: number;
  length: number;
  positions: number[];
}
interface ItemCounts {
  entry: Entry;
  inTitle: number;
  inText: number;
  passages: Map<number, Count>;
}

/** What a reading earns: `worth` times a factor for repetition and length, which goes up to `ceiling`. */
interface Credit {
  worth: number;
  ceiling: number;
  covers: number;
}

/** A sum over terms, to which each term gives only its best reading. */
class Tally {
  sum = 0;
  term = -1;
  private best = 0;

  offer(term: number, score: number): void {
    if (term !== this.term) [this.term, this.best] = [term, 0];
    this.sum += Math.max(0, score - this.best);
    this.best = Math.max(score, this.best);
  }
}

class PassageTally extends Tally {
  positions: number[] = [];
  rarity = 0;
  /** The weight of the terms that the passage has. */
  covered = 0;
}

class Scorer {
  private readonly items = new Map<number, { entry: Entry; whole: Tally; passages: Map<number, PassageTally> }>();
  private readonly passageLength: number;
  private readonly shortItemLength: number;

  constructor(private readonly statistics: Statistics) {
    const { length, passageCount, itemCount } = statistics;
    this.passageLength = Math.max(1, length / Math.max(1, passageCount));
    this.shortItemLength = this.passageLength * Math.min(Math.max(1, passageCount / itemCount), SHORT_ITEM / 2);
  }

  addTerm(index: number, { weight, forms, guesses, frequency }: Term): void {
    const exact = count(forms);
    const rarity = this.rarity(exact, frequency);
    this.add(index, exact, { worth: weight * rarity, covers: weight, ceiling: Infinity });
    for (const { postings, factor } of guesses) {
      const guessed = count([{ postings, factor: 1 }]);
      const worth = weight * factor * Math.min(rarity, this.rarity(guessed));
      const besideExact = { worth: worth * GUESS_BESIDE_EXACT, covers: weight * GUESS_COVERS, ceiling: 1 };
      this.add(index, guessed, exact.length > 0 ? besideExact : { worth, covers: weight, ceiling: Infinity });
    }
  }

  results(weightToCover: number | undefined): ScoredPassage[] {
    const scored: ScoredPassage[] = [];
    for (const { entry, whole, passages } of this.items.values()) {
      let best = 0;
      for (const { sum } of passages.values()) best = Math.max(best, sum);
      const lifted = this.isShort(entry)
        ? best + WHOLE_ITEM_SHARE * (whole.sum - best)
        : best + TITLE_SHARE * whole.sum;
      for (const [ordinal, { sum, covered }] of passages) {
        const coverage = weightToCover ? covered / weightToCover : 1;
        scored.push({ entryId: entry.id, ordinal, score: (sum / best) * lifted * coverage });
      }
    }
    return scored;
  }

  private isShort(entry: Entry): boolean {
    return entry.passageCount <= SHORT_ITEM && this.statistics.itemCount > 1;
  }

  /** A word in a short item counts for all of its passages, which makes this the item's inverse frequency. */
  private rarity(items: readonly ItemCounts[], frequency?: number): number {
    frequency ??= items.reduce(
      (sum, { entry, passages }) => sum + (this.isShort(entry) ? entry.passageCount : passages.size),
      0,
    );
    return inverseFrequency(frequency, this.statistics.passageCount);
  }

  private add(term: number, items: readonly ItemCounts[], { worth, covers, ceiling }: Credit): void {
    const score = (times: number, relativeLength: number): number =>
      worth * Math.min(ceiling, (times * (K1 + 1)) / (times + K1 * (1 - B + B * relativeLength)));

    for (const { entry, inTitle, inText, passages } of items) {
      let item = this.items.get(entry.id);
      if (!item) this.items.set(entry.id, (item = { entry, whole: new Tally(), passages: new Map() }));
      if (!this.isShort(entry)) item.whole.offer(term, score(inTitle, 1));
      else item.whole.offer(term, score(inText + TITLE_REPEATS * inTitle, entry.length / this.shortItemLength));

      for (const [ordinal, { count: times, length, positions }] of passages) {
        let tally = item.passages.get(ordinal);
        if (!tally) item.passages.set(ordinal, (tally = new PassageTally()));
        const isNear = tally.term === term - 1 && follows(positions, tally.positions);
        if (isNear) tally.sum += NEARNESS_BONUS * Math.min(worth, tally.rarity);
        if (tally.term !== term) tally.covered += covers;
        if (tally.term !== term) [tally.positions, tally.rarity] = [positions, worth];
        tally.offer(term, score(times + inTitle, (length || this.passageLength) / this.passageLength));
      }
    }
  }
}

function follows(positions: readonly number[], earlier: readonly number[]): boolean {
  return positions.some((position) => earlier.includes(position - 1) || earlier.includes(position - 2));
}

function count(readings: readonly Reading[]): ItemCounts[] {
  const items = new Map<number, ItemCounts>();
  for (const { postings, factor } of readings) {
    for (const { entry, occurrences } of postings) {
      let item = items.get(entry.id);
      if (!item) items.set(entry.id, (item = { entry, inTitle: 0, inText: 0, passages: new Map() }));
      for (const occurrence of occurrences) countOccurrence(item, occurrence, factor);
    }
  }
  // An item that matches by its title alone is shown by its opening passage.
  for (const { inTitle, passages } of items.values()) {
    if (inTitle > 0 && !passages.has(0)) passages.set(0, { count: 0, length: 0, positions: [] });
  }
  return [...items.values()];
}

function countOccurrence(item: ItemCounts, { ordinal, length, positions }: Occurrence, factor: number): void {
  const times = positions.length * factor;
  if (ordinal === TITLE) {
    item.inTitle += times;
    return;
  }
  item.inText += times;
  const known = item.passages.get(ordinal);
  item.passages.set(ordinal, {
    count: times + (known?.count ?? 0),
    length,
    positions: known ? known.positions.concat(positions) : positions,
  });
}
