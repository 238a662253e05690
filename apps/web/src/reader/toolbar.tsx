import type { ReactNode } from 'react';

export function Toolbar({ children }: { children: ReactNode }): ReactNode {
  return (
    <div
      data-sticks
      className="sticky top-[calc(var(--top-bar)+var(--tabs,0rem))] z-10 -mx-4 flex items-center gap-2 bg-paper px-4 py-3"
    >
      {children}
    </div>
  );
}
