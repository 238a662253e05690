import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

const TONES = {
  plain: 'bg-tint text-muted',
  good: 'bg-tint text-link',
  marked: 'bg-mark-tint text-ink',
  bad: 'bg-danger-tint text-danger',
};

interface BadgeProps {
  tone?: keyof typeof TONES;
  icon?: LucideIcon;
  children: ReactNode;
}

export function Badge({ tone = 'plain', icon: Icon, children }: BadgeProps): ReactNode {
  return (
    <span
      className={clsx(
        'inline-flex h-6 shrink-0 items-center gap-1.5 rounded-md px-2 font-sans text-xs font-medium whitespace-nowrap',
        TONES[tone],
      )}
    >
      {Icon && <Icon className="size-3.5" />}
      {children}
    </span>
  );
}
