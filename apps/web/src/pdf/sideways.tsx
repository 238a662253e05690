import { type ReactNode, type RefObject, type UIEvent, useRef } from 'react';

interface SidewaysProps {
  width: number;
  isWider: boolean;
  children: ReactNode;
}

/** Scrolls a long column sideways as one. Its own scrollbar would be at its far end, so a copy stays in view. */
export function Sideways({ width, isWider, children }: SidewaysProps): ReactNode {
  const column = useRef<HTMLDivElement>(null);
  const scrollbar = useRef<HTMLDivElement>(null);
  const follow = (event: UIEvent, other: RefObject<HTMLDivElement | null>): void => {
    other.current?.scrollTo({ left: event.currentTarget.scrollLeft });
  };
  return (
    <>
      <div
        ref={column}
        className="-mx-px overflow-x-auto overflow-y-hidden p-px [scrollbar-width:none]"
        onScroll={(event) => follow(event, scrollbar)}
      >
        <div style={{ width }}>{children}</div>
      </div>
      {isWider && (
        <div
          ref={scrollbar}
          aria-hidden
          tabIndex={-1}
          className="sticky bottom-(--bottom-bars) overflow-x-scroll bg-paper pointer-coarse:hidden"
          onScroll={(event) => event.currentTarget.matches(':hover, :active') && follow(event, column)}
        >
          <div className="h-px" style={{ width }} />
        </div>
      )}
    </>
  );
}
