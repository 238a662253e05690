import type { ReactNode } from 'react';

/** UTF-16 offsets into a text. */
export type TextRange = readonly [from: number, to: number];

interface HighlightedProps {
  text: string;
  /** In rising order. */
  ranges?: readonly TextRange[];
}

export function Highlighted({ text, ranges = [] }: HighlightedProps): ReactNode {
  const parts: ReactNode[] = [];
  let shownTo = 0;
  for (const [from, to] of ranges) {
    if (to <= shownTo) continue;
    parts.push(text.slice(shownTo, from), <mark key={to}>{text.slice(Math.max(from, shownTo), to)}</mark>);
    shownTo = to;
  }
  return [...parts, text.slice(shownTo)];
}
