import { ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Item } from '#libs/contracts/items';
import type { Place } from '#web/items/item-path';
import { usePlace } from '#web/items/use-place';
import { afterLayout, bringIntoView } from '#web/reader/scroll';
import { Toolbar } from '#web/reader/toolbar';
import { IconButton } from '#web/ui/button';
import { Loaded } from '#web/ui/states';
import { useWidth } from '#web/ui/use-width';
import { useWindowList, WindowList } from '#web/ui/window-list';
import { PdfPage } from './pdf-page.js';
import { Sideways } from './sideways.js';
import { type OpenPdf, usePdf } from './use-pdf.js';

const ZOOM_STEP = 0.5;
const MAX_ZOOM = 3;
const PAGE_GAP = 16;
/** The bars that cover the top of the window, at their tallest. */
const COVERED_HEIGHT = 160;

/** How far down the window one is taken to be reading. */
const READING_LINE = 1 / 3;

export function PdfViewer({ item, tools }: { item: Item; tools: ReactNode }): ReactNode {
  const [width, measure] = useWidth();
  return (
    <div ref={measure}>
      <Loaded query={usePdf(item.id)}>{(pdf) => <Pages pdf={pdf} fittedWidth={width} tools={tools} />}</Loaded>
    </div>
  );
}

function Pages({ pdf, fittedWidth, tools }: { pdf: OpenPdf; fittedWidth: number; tools: ReactNode }): ReactNode {
  const place = usePlace();
  const [zoom, setZoom] = useState(1);
  const width = Math.floor(fittedWidth * zoom);
  const count = pdf.document.numPages;
  const list = useWindowList({
    count,
    estimateSize: () => Math.round(width * pdf.shape) + PAGE_GAP,
    overscan: 1,
    scrollPaddingStart: COVERED_HEIGHT,
  });
  const { virtualizer } = list;
  const shown =
    1 + (virtualizer.getVirtualItemForOffset((virtualizer.scrollOffset ?? 0) + innerHeight * READING_LINE)?.index ?? 0);
  const goTo = useCallback(
    (page: number) => virtualizer.scrollToIndex(Math.min(count, Math.max(1, Math.floor(page))) - 1, { align: 'start' }),
    [virtualizer, count],
  );

  // A page that is drawn again, after a zoom or a scroll away and back, must not pull the reader to its quote again.
  const reached = useRef<Place>(undefined);
  const onMarked = useCallback(
    (mark: HTMLElement) => {
      if (reached.current !== place) afterLayout(() => bringIntoView(mark));
      reached.current = place;
    },
    [place],
  );
  useEffect(
    () => afterLayout(() => place.page !== undefined && reached.current !== place && goTo(place.page)),
    [place, goTo],
  );

  /** The line that is being read stays where it is. */
  const zoomTo = (next: number): void => {
    const line = scrollY + innerHeight * READING_LINE;
    const before = virtualizer.getVirtualItemForOffset(line);
    // In this order: the pages are measured anew by the new width, and only then is there room to scroll.
    flushSync(() => setZoom(next));
    flushSync(() => virtualizer.measure());
    const after = before && line > before.start && virtualizer.measurementsCache[before.index];
    if (after)
      scrollTo(0, after.start + (after.size * (line - before.start)) / before.size - innerHeight * READING_LINE);
  };

  return (
    <>
      <Toolbar>
        <label className="flex grow items-center gap-2 text-sm whitespace-nowrap text-muted">
          Page
          <input
            key={shown}
            inputMode="numeric"
            defaultValue={shown}
            className="control w-14 px-1 text-center text-ink"
            onKeyDown={({ key, currentTarget }) => key === 'Enter' && goTo(Number(currentTarget.value) || shown)}
          />
          of {count}
        </label>
        <div className="flex">
          <IconButton icon={ZoomOut} label="Zoom out" disabled={zoom === 1} onClick={() => zoomTo(zoom - ZOOM_STEP)} />
          <IconButton
            icon={ZoomIn}
            label="Zoom in"
            disabled={zoom === MAX_ZOOM}
            onClick={() => zoomTo(zoom + ZOOM_STEP)}
          />
        </div>
        {tools}
      </Toolbar>
      <Sideways width={width} isWider={zoom > 1}>
        <WindowList list={list} label="Pages">
          {(index) => (
            <PdfPage
              pdf={pdf}
              number={index + 1}
              width={width}
              place={place.page === index + 1 ? place : undefined}
              onMarked={onMarked}
            />
          )}
        </WindowList>
      </Sideways>
    </>
  );
}
