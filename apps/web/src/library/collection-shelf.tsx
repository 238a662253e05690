import clsx from 'clsx';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Collection } from '#libs/contracts/collections';
import { collectionPath } from '#web/collections/use-collections';
import { CollectionCover } from '#web/covers/cover';
import { count, facts } from '#web/format/amounts';

const SHELF_LENGTH = 6;

export function CollectionShelf({ collections }: { collections: Collection[] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  return (
    <section aria-label="Collections" className="mb-8">
      <ul
        className={clsx(
          'grid gap-x-4 gap-y-5 md:grid-cols-6 md:gap-x-5',
          showsAll ? 'grid-cols-3' : '-mx-4 overflow-x-auto px-4 py-1 max-md:auto-cols-[7rem] max-md:grid-flow-col',
        )}
      >
        {(showsAll ? collections : collections.slice(0, SHELF_LENGTH)).map((collection) => (
          <li key={collection.id} className="min-w-0">
            <Link to={collectionPath(collection.id)} className="group block rounded-xl">
              <CollectionCover collection={collection} className="w-full transition group-hover:-translate-y-0.5" />
              <span className="mt-2.5 line-clamp-2 text-sm leading-snug font-semibold">{collection.name}</span>
              <span className="text-[0.8125rem] text-muted">
                {facts(count(collection.itemCount, 'item'), collection.isPublic && 'Public')}
              </span>
            </Link>
          </li>
        ))}
      </ul>
      {collections.length > SHELF_LENGTH && (
        <button
          type="button"
          aria-expanded={showsAll}
          className="link mt-3 text-sm"
          onClick={() => setShowsAll(!showsAll)}
        >
          {showsAll ? 'Show fewer' : `Show all ${count(collections.length, 'collection')}`}
        </button>
      )}
    </section>
  );
}
