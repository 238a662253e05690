import clsx from 'clsx';
import { CloudOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { connection } from '#web/api/connection';
import { useStore } from '#web/state/store';

function useIsOnline(): boolean {
  return useStore(connection, (state) => state === 'online');
}

export function ConnectionBadge(): ReactNode {
  const isOnline = useIsOnline();
  return (
    <p className="flex items-center gap-2 text-xs text-muted">
      <span className={clsx('size-1.5 rounded-full', isOnline ? 'bg-link' : 'animate-pulse bg-danger')} />
      {isOnline ? 'Connected' : 'Offline'}
    </p>
  );
}

export function OfflineNotice(): ReactNode {
  return (
    <div
      role="status"
      className="pointer-events-none fixed inset-x-4 top-[calc(var(--top-bar)+0.75rem)] z-40 flex justify-center lg:left-64"
    >
      {!useIsOnline() && (
        <p className="flex items-center gap-2.5 rounded-xl bg-ear px-4 py-2.5 text-sm font-medium text-pine shadow-raised">
          <CloudOff />
          The server cannot be reached. Earmark will carry on when it is back.
        </p>
      )}
    </div>
  );
}
