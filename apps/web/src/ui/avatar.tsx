import type { ReactNode } from 'react';

export function Avatar({ name }: { name: string }): ReactNode {
  const [first] = new Intl.Segmenter().segment(name);
  return (
    <span
      aria-hidden
      className="grid size-8 shrink-0 place-items-center rounded-full bg-line text-sm font-semibold uppercase"
    >
      {first?.segment}
    </span>
  );
}
