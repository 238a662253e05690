import { useDeferredValue, useMemo, useState } from 'react';
import type { Segment } from '#libs/contracts/location';
import { useTypedParam } from '#web/state/use-typed-param';
import { FoldedText, foldLightly, type Match } from './find-text.js';

export interface Find {
  text: string;
  setText: (text: string) => void;
  matches: Match[];
  current: number;
  step: (by: 1 | -1) => void;
}

/** The browser's own find sees only the paragraphs that are rendered, so the reader has one of its own. */
export function useFind(segments: Segment[]): Find {
  const [text, setText] = useTypedParam('find');
  const [steps, setSteps] = useState(0);
  const sought = useDeferredValue(text.trim());
  const isFinding = sought !== '';
  const folded = useMemo(
    () =>
      isFinding
        ? new FoldedText(
            segments.map((segment) => segment.text),
            foldLightly,
          )
        : undefined,
    [segments, isFinding],
  );
  const matches = useMemo(() => folded?.findAll(sought) ?? [], [folded, sought]);
  return {
    text,
    setText(next) {
      setText(next);
      setSteps(0);
    },
    matches,
    current: steps < matches.length ? steps : 0,
    step: (by) => setSteps((steps + by + matches.length) % Math.max(1, matches.length)),
  };
}
