import type { Hit, Match } from '#libs/contracts/search';
import { speakerWord } from '#libs/search/atoms';
import { bestMatch, highlight, type Sought } from '#libs/search/highlight';
import type { RankedPassage } from '#libs/search/ranking';
import { locate } from '#libs/text/locate';
import { overlapping, type Range } from '#libs/text/range';
import type { Loaded } from '../retrieval/passage-loader.js';

/** What to point out in a passage. With a speaker, it is only what they said. */
export interface Marking {
  sought: Sought;
  speaker: string | undefined;
}

export function toMatch(passage: Loaded<RankedPassage>, { sought, speaker }: Marking): Match {
  const { text, spans, score } = passage;
  const theirs = speaker
    ? spans.filter((span) => span.speaker && speakerWord(span.speaker) === speakerWord(speaker))
    : spans;
  const highlights = highlight(text, sought).filter((range) => overlapping(theirs, range).length > 0);
  const { from, to } = bestMatch(text, highlights) ?? { from: theirs[0]?.from ?? 0, to: text.length };
  return {
    ...locate(passage, 0, text.length),
    text,
    highlights: toPairs(highlights),
    at: locate(passage, from, to),
    score,
  };
}

export function toHit(passage: Loaded<RankedPassage>, marking: Marking): Hit {
  const { id, collectionId, kind, title, publishedAt, durationSeconds, pageCount } = passage.item;
  return {
    itemId: id,
    collectionId,
    kind,
    title,
    titleHighlights: toPairs(highlight(title, marking.sought)),
    publishedAt: publishedAt?.toISOString() ?? null,
    durationSeconds,
    pageCount,
    ...toMatch(passage, marking),
  };
}

function toPairs(ranges: readonly Range[]): [number, number][] {
  return ranges.map(({ from, to }) => [from, to]);
}
