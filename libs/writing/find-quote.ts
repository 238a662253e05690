import { splitWords } from '../text/words.js';
import { flatten } from '../answers/matching.js';
import { type Evidence, evidenceOf, type Line } from '../answers/source.js';

/** Fewer words than this could be found almost anywhere, and would prove nothing. */
const FEWEST_WORDS = 3;

/**
 * The whole sentences that hold a model's quote word for word, or undefined if none do. Case, accents and punctuation
 * may differ, and the quote may skip words at an ellipsis.
 */
export function findQuote(quote: string, lines: readonly Line[]): Evidence | undefined {
  const pieces = quote
    .split(/\.\.\.|…/)
    .map(flatten)
    .filter((piece) => piece.trim() !== '');
  const flatLines = lines.map(({ text }) => flatten(text).trimEnd());
  const isWholeLine = flatLines.includes(flatten(quote).trimEnd());
  if (pieces.length === 0 || (splitWords(quote).length < FEWEST_WORDS && !isWholeLine)) return undefined;

  const whole = `${flatLines.join('')} `;
  const from = whole.indexOf(pieces[0] ?? '');
  let to = from;
  for (const piece of pieces) {
    const at = to < 0 ? -1 : whole.indexOf(piece, to);
    to = at < 0 ? -1 : at + piece.length - 1;
  }
  if (to < 0) return undefined;

  let end = 0;
  const [first, ...rest] = lines.filter((_, index) => {
    const start = end;
    end += flatLines[index]?.length ?? 0;
    return start < to && from < end;
  });
  return first && evidenceOf([first, ...rest]);
}
