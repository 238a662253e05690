import { defaultRangeExtractor, type Range, useWindowVirtualizer, type Virtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useCallback, useLayoutEffect, useState } from 'react';

export interface WindowListState {
  virtualizer: Virtualizer<Window, Element>;
  attach: (element: HTMLElement | null) => void;
}

interface Options {
  count: number;
  estimateSize: (index: number) => number;
  overscan?: number;
  /** A row that stays rendered out of view, because it holds something that was typed. */
  kept?: number;
  scrollPaddingStart?: number;
}

/** A list that scrolls with the page and renders only the rows near the view, however many there are. */
export function useWindowList({ kept, ...options }: Options): WindowListState {
  const [element, attach] = useState<HTMLElement | null>(null);
  const [scrollMargin, setScrollMargin] = useState(0);

  useLayoutEffect(() => {
    if (!element) return;
    const measure = (): void => setScrollMargin(Math.round(element.getBoundingClientRect().top + scrollY));
    measure();
    // Whatever grows above the list moves it, and changes the page's height too.
    const observer = new ResizeObserver(measure);
    observer.observe(document.body);
    return () => observer.disconnect();
  }, [element]);

  const rangeExtractor = useCallback(
    (range: Range) => {
      const near = defaultRangeExtractor(range);
      return kept === undefined || near.includes(kept) ? near : [...near, kept].sort((one, other) => one - other);
    },
    [kept],
  );

  return {
    virtualizer: useWindowVirtualizer({ overscan: 8, ...options, rangeExtractor, scrollMargin, useFlushSync: false }),
    attach,
  };
}

interface WindowListProps {
  list: WindowListState;
  label: string;
  children: (index: number) => ReactNode;
}

export function WindowList({ list: { virtualizer, attach }, label, children }: WindowListProps): ReactNode {
  const { count, scrollMargin } = virtualizer.options;
  return (
    <ul
      ref={attach}
      aria-label={label}
      className="relative [overflow-anchor:none]"
      style={{ height: virtualizer.getTotalSize() }}
    >
      {virtualizer.getVirtualItems().map(({ index, start }) => (
        <li
          key={index}
          ref={virtualizer.measureElement}
          data-index={index}
          aria-posinset={index + 1}
          aria-setsize={count}
          className="absolute inset-x-0"
          style={{ top: start - scrollMargin }}
        >
          {children(index)}
        </li>
      ))}
    </ul>
  );
}
