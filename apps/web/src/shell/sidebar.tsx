import type { ReactNode } from 'react';
import { Link, NavLink } from 'react-router';
import { collectionPath, useCollections } from '#web/collections/use-collections';
import { CollectionCover } from '#web/covers/cover';
import { Logo } from '#web/ui/logo';
import { AccountMenu } from './account-menu.js';
import { ConnectionBadge } from './connection-status.js';
import { useDestinations } from './destinations.js';

const ENTRY =
  'group flex h-9 items-center gap-3 rounded-lg px-3 text-sm font-medium text-muted -outline-offset-2 transition hover:text-ink aria-[current=page]:bg-tint aria-[current=page]:text-ink';
/** The library page has them all. */
const MAX_COLLECTIONS = 30;

export function Sidebar(): ReactNode {
  const collections = useCollections().data?.slice(0, MAX_COLLECTIONS) ?? [];
  return (
    <header className="chrome fixed inset-y-0 left-0 z-30 flex w-60 flex-col max-lg:hidden">
      <Link to="/" className="mx-5 mt-6 mb-5 self-start rounded-lg">
        <Logo />
      </Link>
      <nav aria-label="Main" className="grid gap-0.5 px-3">
        {useDestinations().map(({ path, label, icon: Icon }) => (
          <NavLink key={path} to={path} end className={ENTRY}>
            <Icon className="size-4.5 group-aria-[current=page]:text-ear" />
            {label}
          </NavLink>
        ))}
      </nav>
      <nav aria-label="Collections" className="mt-6 min-h-0 grow overflow-y-auto px-3">
        {collections.length > 0 && <p className="eyebrow px-3 pb-2">Collections</p>}
        {collections.map((collection) => (
          <NavLink key={collection.id} to={collectionPath(collection.id)} className={ENTRY}>
            <CollectionCover collection={collection} className="size-5" />
            <span className="truncate">{collection.name}</span>
          </NavLink>
        ))}
      </nav>
      <div className="px-6 py-3">
        <ConnectionBadge />
      </div>
      <div className="flex h-18 items-center border-t px-3">
        <AccountMenu />
      </div>
    </header>
  );
}
