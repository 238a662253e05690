import { firstEndingAfter, type Range } from './range.js';

const graphemes = new Intl.Segmenter('und', { granularity: 'grapheme' });
const CLAUSE_END = /[,;:—–]\s|[，、；：،]/g;
const SPACE = /\s/g;

/**
 * The best place to cut a range that is too long, at or before `limit` and in the later half of the way there: the end
 * of one of the `preferred` ranges, else of a clause, else of a word, else of a grapheme. Only a grapheme that reaches
 * past the limit takes the cut beyond it.
 */
export function findCut(text: string, range: Range, limit: number, preferred: readonly Range[]): number {
  const earliest = Math.ceil((range.from + limit) / 2);
  const preferredEnd = preferred[firstEndingAfter(preferred, limit) - 1]?.to ?? -1;
  const cut =
    preferredEnd >= earliest
      ? preferredEnd
      : (lastMatchEnd(text, CLAUSE_END, earliest, limit) ?? lastMatchEnd(text, SPACE, earliest, limit) ?? limit);
  return graphemeBoundary(text, range, cut);
}

function lastMatchEnd(text: string, pattern: RegExp, from: number, to: number): number | undefined {
  const last = [...text.slice(from, to).matchAll(pattern)].at(-1);
  return last && from + last.index + last[0].length;
}

/** Looks at no more text than it must, because Intl.Segmenter copies all that it is given at every step. */
function graphemeBoundary(text: string, { from, to }: Range, offset: number): number {
  for (let length = offset - from + 2; ; length *= 2) {
    const window = text.slice(from, Math.min(to, from + length));
    const { index, segment } = graphemes.segment(window).containing(offset - from)!;
    if (index > 0) return from + index;
    // The window's last unit may be half of a surrogate pair that belongs to the grapheme.
    if (segment.length < window.length - 1 || from + length >= to) return from + segment.length;
  }
}
