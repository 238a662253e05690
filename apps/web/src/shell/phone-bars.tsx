import type { ReactNode } from 'react';
import { Link, NavLink } from 'react-router';
import { Logo } from '#web/ui/logo';
import { AccountMenu } from './account-menu.js';
import { ConnectionBadge } from './connection-status.js';
import { useDestinations } from './destinations.js';

export function TopBar(): ReactNode {
  return (
    <header className="chrome fixed inset-x-0 top-0 z-30 flex h-(--top-bar) items-center gap-3 pr-2 pl-4 lg:hidden">
      <Link to="/" className="mr-auto rounded-lg">
        <Logo />
      </Link>
      <ConnectionBadge />
      <AccountMenu />
    </header>
  );
}

export function TabBar(): ReactNode {
  return (
    <nav
      aria-label="Main"
      className="chrome fixed inset-x-0 bottom-0 z-30 flex h-(--tab-bar) border-t pb-[env(safe-area-inset-bottom)] lg:hidden"
    >
      {useDestinations().map(({ path, label, icon: Icon }) => (
        <NavLink
          key={path}
          to={path}
          end
          className="flex flex-1 flex-col items-center justify-center gap-1 text-[0.6875rem] font-medium text-muted -outline-offset-2 aria-[current=page]:text-ear"
        >
          <Icon className="size-5" />
          {label}
        </NavLink>
      ))}
    </nav>
  );
}
