import { OCCURRENCE_HEADER, type Posting, TITLE } from './postings.js';

/** Higher than any passage's ordinal, and still a small integer to the engine. */
export const END = 2 ** 30 - 1;

export interface WeightedPosting {
  posting: Posting;
  /** What each of its occurrences counts for. */
  factor: number;
}

/** Walks through the passages of one entry that have a word in any of its forms, in order. */
export class PostingCursor {
  /** The present passage, or `END`. */
  ordinal = TITLE;
  /** The present passage's length, or 0 if the word is only in the title. */
  length = 0;
  /** How often the word is in the present passage, in those before it, and in the title. */
  times = 0;
  inText = 0;
  readonly inTitle: number;
  /** For each posting, where its occurrence in the present passage starts, or else its next. */
  private readonly offsets: number[];

  constructor(private readonly postings: readonly WeightedPosting[]) {
    this.offsets = postings.map(({ posting }) => posting.from);
    this.moveTo(TITLE);
    this.inTitle = this.times;
    this.advance();
    // An item that matches by its title alone is shown by its opening passage.
    if (this.inTitle > 0) this.moveTo(0);
  }

  advance(): void {
    const { postings, offsets } = this;
    if (this.ordinal !== TITLE) this.inText += this.times;
    let next = END;
    for (let index = 0; index < postings.length; index++) {
      if (this.ordinalIn(index) === this.ordinal) offsets[index] = this.endIn(index);
      next = Math.min(next, this.ordinalIn(index));
    }
    this.moveTo(next);
  }

  /** Whether, in the passage that both are at, this word comes after the other with at most one word between. */
  follows(other: PostingCursor): boolean {
    for (let index = 0; index < this.postings.length; index++) {
      if (this.ordinalIn(index) !== this.ordinal) continue;
      const { numbers } = this.postings[index]!.posting;
      for (let at = this.offsets[index]! + OCCURRENCE_HEADER, end = this.endIn(index); at < end; at++) {
        if (other.isBetween(numbers[at]! - 2, numbers[at]! - 1)) return true;
      }
    }
    return false;
  }

  private isBetween(first: number, last: number): boolean {
    for (let index = 0; index < this.postings.length; index++) {
      if (this.ordinalIn(index) !== this.ordinal) continue;
      const { numbers } = this.postings[index]!.posting;
      for (let at = this.offsets[index]! + OCCURRENCE_HEADER, end = this.endIn(index); at < end; at++) {
        if (numbers[at]! >= first && numbers[at]! <= last) return true;
      }
    }
    return false;
  }

  private moveTo(ordinal: number): void {
    this.ordinal = ordinal;
    this.length = 0;
    this.times = 0;
    for (let index = 0; index < this.postings.length && ordinal !== END; index++) {
      if (this.ordinalIn(index) !== ordinal) continue;
      const { posting, factor } = this.postings[index]!;
      this.length = posting.numbers[this.offsets[index]! + 1]!;
      this.times += posting.numbers[this.offsets[index]! + 2]! * factor;
    }
  }

  private ordinalIn(index: number): number {
    const { numbers, to } = this.postings[index]!.posting;
    const offset = this.offsets[index]!;
    return offset < to ? numbers[offset]! : END;
  }

  private endIn(index: number): number {
    const offset = this.offsets[index]!;
    return offset + OCCURRENCE_HEADER + this.postings[index]!.posting.numbers[offset + 2]!;
  }
}
