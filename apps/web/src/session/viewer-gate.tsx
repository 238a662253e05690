import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { Navigate, Outlet, useLocation } from 'react-router';
import { Failure } from '#web/ui/states';
import { DialogHost } from '#web/ui/dialog';
import { identifyViewer } from './identify-viewer.js';
import { afterGoogle, startAfresh, ViewerContext } from './viewer.js';

/** Lets members and visitors through, and sends anyone else to sign in. */
export function ViewerGate(): ReactNode {
  const { pathname, search } = useLocation();
  const { data: viewer, error, refetch } = useQuery({ queryKey: ['GET /session', 'viewer'], queryFn: identifyViewer });
  const isSignedIn = Boolean(viewer?.user);
  useEffect(() => {
    const next = isSignedIn && afterGoogle.read();
    if (!next) return;
    afterGoogle.write(null);
    startAfresh(next);
  }, [isSignedIn]);

  if (!viewer)
    return (
      error && (
        <main>
          <Failure error={error} onRetry={() => void refetch()} />
        </main>
      )
    );

  if (!viewer.user && !viewer.workspace) {
    const next = pathname === '/' ? '' : `?${new URLSearchParams({ next: pathname + search }).toString()}`;
    return <Navigate replace to={viewer.setupRequired ? '/setup' : `/sign-in${next}`} />;
  }
  return (
    <ViewerContext value={viewer}>
      <Outlet />
      <DialogHost />
    </ViewerContext>
  );
}
