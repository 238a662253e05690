import { useMemo } from 'react';
import type { Segment } from '#libs/contracts/location';
import type { Place } from '#web/items/item-path';
import { FoldedText, foldToLetters, type Match } from './find-text.js';
import { segmentAt } from './paragraphs.js';

export interface Cited {
  segment: number;
  /** The quote's words, if the place has a quote and it was found. */
  match?: Match;
}

export function useCited(segments: Segment[], place: Place): Cited | undefined {
  return useMemo(() => findCited(segments, place), [segments, place]);
}

function findCited(segments: Segment[], { start, page, section, quote }: Place): Cited | undefined {
  if (start !== undefined) return { segment: Math.max(0, segmentAt(segments, start)) };

  const opening = segments.findIndex((segment) =>
    page === undefined ? section !== undefined && segment.section === section : (segment.page ?? 0) >= page,
  );
  const match = quote
    ? new FoldedText(
        segments.map(({ text }) => text),
        foldToLetters,
      ).findQuote(quote, Math.max(0, opening))
    : undefined;
  const segment = match?.[0]?.piece ?? opening;
  return segment >= 0 ? { segment, match } : undefined;
}
