import clsx from 'clsx';
import type { ReactNode } from 'react';

interface ProgressProps {
  label: string;
  /** From 0 to 1. */
  share: number;
  className?: string;
}

export function Progress({ label, share, className }: ProgressProps): ReactNode {
  const percent = Math.min(100, Math.floor(share * 100));
  return (
    <span
      role="progressbar"
      aria-label={label}
      aria-valuenow={percent}
      className={clsx('block h-1.5 overflow-hidden rounded-full bg-line', className)}
    >
      <span
        className="block h-full rounded-full bg-link transition-[width] duration-500"
        style={{ width: `${percent}%` }}
      />
    </span>
  );
}
