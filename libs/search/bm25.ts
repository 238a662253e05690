import { END, PostingCursor, type WeightedPosting } from './posting-cursor.js';
import type { Entry, Posting } from './postings.js';
import { Scores } from './scores.js';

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

/**
 * Someone who types this few words wants all of them, so a score is scaled by the share that a passage has. A rare
 * word is a larger share: `open source funding` is about funding, in a library that is all about open source.
 */
const FEW_TERMS = 3;
const GUESS_COVERS = 0.25;

export function inverseFrequency(frequency: number, total: number): number {
  return Math.log(1 + (Math.max(0, total - frequency) + 0.5) / (frequency + 0.5));
}

/** Scores every passage that has any of the terms, which come in the query's order. */
export function scoreTerms(terms: readonly Term[], statistics: Statistics): Scores {
  const scorer = new Scorer(statistics, terms.length <= FEW_TERMS);
  for (const [index, term] of terms.entries()) scorer.addTerm(index, term);
  return scorer.results();
}

/** A reading's postings in one entry. */
interface Presence {
  entry: Entry;
  postings: WeightedPosting[];
}

/** What a reading of a term earns: `worth` times a factor for repetition and length, which goes up to `ceiling`. */
interface Credit {
  term: number;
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
    if (term !== this.term) this.best = 0;
    this.term = term;
    this.sum += Math.max(0, score - this.best);
    this.best = Math.max(score, this.best);
  }

  clear(): void {
    this.sum = 0;
    this.term = -1;
  }
}

type Reader = { credit: Credit; cursor: PostingCursor };

/** It scores an entry at a time and a passage at a time, and keeps nothing of a passage but its score. */
class Scorer {
  private readonly items = new Map<
    number,
    { entry: Entry; readings: { credit: Credit; postings: WeightedPosting[] }[] }
  >();
  private readonly passageLength: number;
  private readonly shortItemLength: number;
  private readonly tally = new Tally();
  private toCover = 0;

  constructor(
    private readonly statistics: Statistics,
    private readonly wantsAll: boolean,
  ) {
    const { length, passageCount, itemCount } = statistics;
    this.passageLength = Math.max(1, length / Math.max(1, passageCount));
    this.shortItemLength = this.passageLength * Math.min(Math.max(1, passageCount / itemCount), SHORT_ITEM / 2);
  }

  addTerm(term: number, { weight, forms, guesses, frequency }: Term): void {
    const exact = presences(forms);
    const rarity = this.rarity(exact, frequency);
    // Squared, or the two halves of a common compound would outweigh one rare word.
    const covers = weight * rarity ** 2;
    if (exact.length + guesses.length > 0) this.toCover += covers;
    this.add(exact, { term, worth: weight * rarity, covers, ceiling: Infinity });
    for (const { postings, factor } of guesses) {
      const guessed = presences([{ postings, factor: 1 }]);
      const worth = weight * factor * Math.min(rarity, this.rarity(guessed));
      const besideExact = { term, worth: worth * GUESS_BESIDE_EXACT, covers: covers * GUESS_COVERS, ceiling: 1 };
      this.add(guessed, exact.length > 0 ? besideExact : { term, worth, covers, ceiling: Infinity });
    }
  }

  results(): Scores {
    const scores = new Scores();
    for (const { entry, readings } of this.items.values()) {
      const readers = readings.map(({ credit, postings }) => ({ credit, cursor: new PostingCursor(postings) }));
      const first = scores.size;
      let best = 0;
      for (let ordinal = nextOrdinal(readers); ordinal !== END; ordinal = nextOrdinal(readers)) {
        const coverage = this.tallyPassage(readers, ordinal);
        scores.add(entry.id, ordinal, this.tally.sum * coverage);
        best = Math.max(best, this.tally.sum);
        for (const { cursor } of readers) if (cursor.ordinal === ordinal) cursor.advance();
      }
      scores.scaleFrom(first, this.lift(entry, readers, best) / best);
    }
    return scores;
  }

  private add(found: readonly Presence[], credit: Credit): void {
    for (const { entry, postings } of found) {
      if (!this.items.has(entry.id)) this.items.set(entry.id, { entry, readings: [] });
      this.items.get(entry.id)!.readings.push({ credit, postings });
    }
  }

  /** Leaves the passage's sum in the tally, and returns the share of the query that it covers. */
  private tallyPassage(readers: readonly Reader[], ordinal: number): number {
    const { tally, passageLength } = this;
    tally.clear();
    let covered = 0;
    let previous: Reader | undefined;
    for (const reader of readers) {
      const { credit, cursor } = reader;
      if (cursor.ordinal !== ordinal) continue;
      if (credit.term !== tally.term) {
        if (previous?.credit.term === credit.term - 1 && cursor.follows(previous.cursor))
          tally.sum += NEARNESS_BONUS * Math.min(credit.worth, previous.credit.worth);
        covered += credit.covers;
        previous = reader;
      }
      const relativeLength = (cursor.length || passageLength) / passageLength;
      tally.offer(credit.term, earned(credit, cursor.times + cursor.inTitle, relativeLength));
    }
    return this.wantsAll ? covered / this.toCover : 1;
  }

  /** What the entry's best passage scores once the whole item is taken into account. */
  private lift(entry: Entry, readers: readonly Reader[], best: number): number {
    const isShort = this.isShort(entry);
    const whole = new Tally();
    for (const { credit, cursor } of readers) {
      const times = isShort ? cursor.inText + TITLE_REPEATS * cursor.inTitle : cursor.inTitle;
      whole.offer(credit.term, earned(credit, times, isShort ? entry.length / this.shortItemLength : 1));
    }
    return isShort ? best + WHOLE_ITEM_SHARE * (whole.sum - best) : best + TITLE_SHARE * whole.sum;
  }

  private isShort(entry: Entry): boolean {
    return entry.passageCount <= SHORT_ITEM && this.statistics.itemCount > 1;
  }

  /** A word in a short item counts for all of its passages, which makes this the item's inverse frequency. */
  private rarity(found: readonly Presence[], frequency?: number): number {
    frequency ??= found.reduce(
      (sum, { entry, postings }) => sum + (this.isShort(entry) ? entry.passageCount : countPassages(postings)),
      0,
    );
    return inverseFrequency(frequency, this.statistics.passageCount);
  }
}

function earned({ worth, ceiling }: Credit, times: number, relativeLength: number): number {
  return worth * Math.min(ceiling, (times * (K1 + 1)) / (times + K1 * (1 - B + B * relativeLength)));
}

function nextOrdinal(readers: readonly Reader[]): number {
  let next = END;
  for (const { cursor } of readers) next = Math.min(next, cursor.ordinal);
  return next;
}

function countPassages(postings: readonly WeightedPosting[]): number {
  let count = 0;
  for (const cursor = new PostingCursor(postings); cursor.ordinal !== END; cursor.advance()) count++;
  return count;
}

function presences(readings: readonly Reading[]): Presence[] {
  const entries = new Map<number, Presence>();
  for (const { postings, factor } of readings) {
    for (const posting of postings) {
      const { entry } = posting;
      if (!entries.has(entry.id)) entries.set(entry.id, { entry, postings: [] });
      entries.get(entry.id)!.postings.push({ posting, factor });
    }
  }
  return [...entries.values()];
}
