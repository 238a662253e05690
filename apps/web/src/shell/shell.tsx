import { type ReactNode, useEffect } from 'react';
import { Outlet, ScrollRestoration, useLocation, useNavigation } from 'react-router';
import { useLiveItems } from '#web/items/use-live-items';
import { PlayerBar } from '#web/player/player-bar';
import { useMay } from '#web/session/viewer';
import { closeDialog } from '#web/ui/dialog';
import { OfflineNotice } from './connection-status.js';
import { TabBar, TopBar } from './phone-bars.js';
import { Sidebar } from './sidebar.js';
import { useShortcuts } from './shortcuts.js';

export function Shell(): ReactNode {
  const { pathname } = useLocation();
  const isOpeningPage = useNavigation().state === 'loading';
  useLiveItems(useMay()('read'));
  useShortcuts();
  useEffect(() => () => onPageChange(), [pathname]);

  return (
    <>
      <a
        href="#page"
        className="fixed top-2 left-2 z-50 -translate-y-20 rounded-lg bg-ear px-4 py-2 font-semibold text-pine focus:translate-y-0"
      >
        Skip to the page
      </a>
      {isOpeningPage && (
        <div className="fixed inset-x-0 top-0 z-50 h-0.5 origin-left bg-ear transition duration-2000 starting:scale-x-0" />
      )}
      <Sidebar />
      <TopBar />
      <main id="page" tabIndex={-1} className="min-h-dvh pt-(--top-bar) pb-(--bottom-bars) outline-none lg:pl-60">
        <Outlet />
      </main>
      <OfflineNotice />
      <PlayerBar />
      <TabBar />
      <ScrollRestoration />
    </>
  );
}

/** As after a real page load, the keyboard and a screen reader go on from the new page, unless it took the focus. */
function onPageChange(): void {
  closeDialog();
  const page = document.getElementById('page');
  if (!page?.contains(document.activeElement)) page?.focus({ preventScroll: true });
}
