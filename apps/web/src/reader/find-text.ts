import type { TextRange } from '#web/ui/highlighted';

/** Where some words lie among pieces of text, such as segments or the lines of a PDF: a range for each piece. */
export type Match = { piece: number; range: TextRange }[];

/** Of a quote that is not there whole, this much of its opening or its end still identifies it. */
const ANCHOR_LENGTH = 30;
const MAX_MATCHES = 2000;

function withoutCaseOrAccents(character: string): string {
  const lower = character.toLowerCase();
  return lower < '\u0080' ? lower : lower.normalize('NFKD').replace(/\p{M}/gu, '');
}

/** For what a reader types. */
export function foldLightly(character: string): string {
  return /\s/.test(character) ? ' ' : withoutCaseOrAccents(character).replace(/[‘’]/, "'").replace(/[“”]/, '"');
}

/** For a quote, whose spaces, hyphens and ligatures may not be those of the page. */
export function foldToLetters(character: string): string {
  return withoutCaseOrAccents(character).replace(/[^\p{L}\p{N}]/gu, '');
}

/** Pieces of text folded into one string, in which a match can be traced back to the pieces. */
export class FoldedText {
  private readonly text: string;
  private readonly pieceEnds: number[] = [];

  constructor(
    private readonly pieces: string[],
    private readonly foldCharacter: (character: string) => string,
  ) {
    let length = 0;
    const folded = pieces.map((piece) => this.fold(`${piece} `));
    for (const piece of folded) this.pieceEnds.push((length += piece.length));
    this.text = folded.join('');
  }

  findAll(words: string): Match[] {
    const sought = this.fold(words.trim().replace(/\s+/g, ' '));
    const matches: Match[] = [];
    let at = sought ? this.text.indexOf(sought) : -1;
    while (at >= 0 && matches.length < MAX_MATCHES) {
      matches.push(this.trace(at, at + sought.length));
      at = this.text.indexOf(sought, at + sought.length);
    }
    return matches;
  }

  /** The first occurrence from `fromPiece` on. Failing that, the longest start or end of the quote that is there. */
  findQuote(quote: string, fromPiece = 0): Match | undefined {
    const sought = this.fold(quote);
    const from = this.pieceEnds[fromPiece - 1] ?? 0;
    const shortest = Math.max(1, Math.min(ANCHOR_LENGTH, sought.length));
    for (let length = sought.length; length >= shortest; length -= Math.ceil(length / 50)) {
      for (const part of [sought.slice(0, length), sought.slice(-length)]) {
        const at = this.text.indexOf(part, from);
        if (at >= 0) return this.trace(at, at + length);
      }
    }
    return undefined;
  }

  private fold(text: string): string {
    let folded = '';
    for (const character of text) folded += this.foldCharacter(character);
    return folded;
  }

  private trace(from: number, to: number): Match {
    const match: Match = [];
    for (let piece = this.pieceEnds.findIndex((end) => end > from); (this.pieceEnds[piece - 1] ?? 0) < to; piece++) {
      const start = this.pieceEnds[piece - 1] ?? 0;
      const range = this.unfold(this.pieces[piece] ?? '', from - start, to - start);
      if (range[1] > range[0]) match.push({ piece, range });
    }
    return match;
  }

  /** Turns offsets into a folded piece, which may lie beyond either end, into offsets into the piece itself. */
  private unfold(piece: string, from: number, to: number): TextRange {
    let [folded, offset, start] = [0, 0, 0];
    for (const character of piece) {
      const width = this.foldCharacter(character).length;
      if (folded >= to && !/\p{M}/u.test(character)) break;
      folded += width;
      offset += character.length;
      if (folded <= from) start = offset;
    }
    return [start, offset];
  }
}

export function rangesByPiece(matches: Match[]): Map<number, TextRange[]> {
  const ranges = new Map<number, TextRange[]>();
  for (const { piece, range } of matches.flat()) ranges.set(piece, [...(ranges.get(piece) ?? []), range]);
  return ranges;
}
