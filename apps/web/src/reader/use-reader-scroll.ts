import { useEffect, useEffectEvent } from 'react';
import type { Place } from '#web/items/item-path';
import { usePlayer } from '#web/player/player';
import { useWindowList, type WindowListState } from '#web/ui/window-list';
import { type Paragraph, paragraphOf } from './paragraphs.js';
import { afterLayout, bringIntoView } from './scroll.js';

const LINE_HEIGHT = 28;
const CHARACTERS_A_LINE = 70;

interface Targets {
  place: Place;
  /** The segments that the address points to, that the find is at, and that is being spoken. */
  cited?: number;
  found?: number;
  spoken?: number;
  isPlaying: boolean;
  /** The first segment of the paragraph that is being corrected. */
  editing?: number;
}

interface ReaderScroll {
  list: WindowListState;
  /** Set while the words being spoken are out of view. */
  returnToAudio?: () => void;
}

/** The text follows the audio for as long as the audio's words are in view, so scrolling away is never undone. */
export function useReaderScroll(
  paragraphs: Paragraph[],
  { place, cited, found, spoken, isPlaying, editing }: Targets,
): ReaderScroll {
  const jumps = usePlayer((state) => state.jumps);
  const list = useWindowList({
    count: paragraphs.length,
    kept: editing === undefined ? undefined : paragraphOf(paragraphs, editing),
    estimateSize: (index) => LINE_HEIGHT * (1 + Math.ceil((paragraphs[index]?.length ?? 0) / CHARACTERS_A_LINE)),
  });
  const { startIndex = 0, endIndex = 0 } = list.virtualizer.range ?? {};
  const isInView = (segment: number): boolean => {
    const paragraph = paragraphOf(paragraphs, segment);
    return paragraph >= startIndex && paragraph <= endIndex + 1;
  };

  function reveal(segment: number | undefined): void {
    if (segment === undefined) return;
    const element = document.querySelector(`[data-segment="${segment}"]`);
    if (element && isInView(segment)) bringIntoView(element.querySelector('mark') ?? element);
    else list.virtualizer.scrollToIndex(paragraphOf(paragraphs, segment), { align: 'center' });
  }

  const onJump = useEffectEvent(() => isPlaying && editing === undefined && reveal(spoken));
  const onNextSentence = useEffectEvent(
    () => spoken !== undefined && found === undefined && isInView(spoken) && onJump(),
  );
  const onFollowedLink = useEffectEvent(() => reveal(cited));
  const onFound = useEffectEvent(() => reveal(found));
  useEffect(() => afterLayout(() => onJump()), [jumps]);
  useEffect(() => afterLayout(() => onNextSentence()), [spoken]);
  useEffect(() => afterLayout(() => onFollowedLink()), [place]);
  useEffect(() => afterLayout(() => onFound()), [found]);

  return { list, returnToAudio: spoken === undefined || isInView(spoken) ? undefined : () => reveal(spoken) };
}
