import clsx from 'clsx';
import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

const TONES = {
  info: { Icon: Info, look: 'bg-tint' },
  warning: { Icon: TriangleAlert, look: 'bg-mark-tint' },
  error: { Icon: CircleAlert, look: 'bg-danger-tint text-danger' },
};

interface NoticeProps {
  tone?: keyof typeof TONES;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone = 'info', action, children }: NoticeProps): ReactNode {
  const { Icon, look } = TONES[tone];
  return (
    <div
      role={tone === 'error' ? 'alert' : 'status'}
      className={clsx('flex items-center gap-3 rounded-lg px-3.5 py-2.5 text-sm', look)}
    >
      <div className="flex min-w-0 grow gap-2.5">
        <Icon className="mt-0.5" />
        <div className="min-w-0">{children}</div>
      </div>
      {action && <div className="shrink-0 text-ink">{action}</div>}
    </div>
  );
}
