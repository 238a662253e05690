import type { Match } from '#libs/contracts/search';
import type { Place } from '#web/items/item-path';
import type { TextRange } from '#web/ui/highlighted';

const EXCERPT_LENGTH = 220;
const LEAD_IN_LENGTH = 70;

const sentences = new Intl.Segmenter(undefined, { granularity: 'sentence' });
const words = new Intl.Segmenter(undefined, { granularity: 'word' });

export interface Excerpt {
  text: string;
  ranges: TextRange[];
  place: Place;
}

/** The few lines of a passage that hold the most of what was searched for. */
export function excerptOf({ text, highlights, at }: Match): Excerpt {
  const anchor = densest(text, highlights);
  const sentence = sentences.segment(text).containing(anchor);
  const wordStart = (offset: number): number => words.segment(text).containing(offset)?.index ?? text.length;

  const sentenceStart = sentence?.index ?? 0;
  const from = anchor - sentenceStart <= 2 * LEAD_IN_LENGTH ? sentenceStart : wordStart(anchor - LEAD_IN_LENGTH);
  const to = wordStart(from + EXCERPT_LENGTH);
  const opening = from === sentenceStart ? '' : '…';
  const shift = opening.length - from;
  return {
    text: `${opening}${text
      .slice(from, to)
      .trimEnd()
      .replace(/\n(?=\n)/g, ' ')}${to < text.length ? '…' : ''}`,
    ranges: highlights
      .filter(([start, end]) => start >= from && end <= to)
      .map(([start, end]) => [start + shift, end + shift]),
    place: { ...at, quote: text.slice(from, sentenceStart + (sentence?.segment.length ?? 0)).trim() },
  };
}

/** The start of the highlight that has the most different highlighted words close behind it. */
function densest(text: string, highlights: Match['highlights']): number {
  let best = { start: 0, variety: 0 };
  for (const [start] of highlights) {
    const near = highlights.filter(([from, to]) => from >= start && to <= start + EXCERPT_LENGTH - 2 * LEAD_IN_LENGTH);
    const variety = new Set(near.map(([from, to]) => text.slice(from, to).toLowerCase())).size;
    if (variety > best.variety || best.variety === 0) best = { start, variety: Math.max(1, variety) };
  }
  return best.start;
}
