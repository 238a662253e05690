import clsx from 'clsx';
import { type ReactNode, useState } from 'react';
import type { Collection } from '#libs/contracts/collections';
import type { Item } from '#libs/contracts/items';
import { apiUrl } from '#web/api/client';
import { useCollection } from '#web/collections/use-collections';
import { GeneratedCover } from './generated-cover.js';

type Covered = Pick<Item, 'id' | 'collectionId' | 'kind' | 'hasCover'>;

function collectionCoverUrl(collection: Collection | undefined): string | undefined {
  return collection?.hasCover ? apiUrl('GET /collections/:id/cover', { params: { id: collection.id } }) : undefined;
}

/** The item's own picture, or else its show's. */
export function useCoverUrl(item: Covered): string | undefined {
  const collection = useCollection(item.collectionId);
  return item.hasCover ? apiUrl('GET /items/:id/cover', { params: { id: item.id } }) : collectionCoverUrl(collection);
}

export function ItemCover({ item, className }: { item: Covered; className: string }): ReactNode {
  return (
    <Cover url={useCoverUrl(item)} className={className}>
      <GeneratedCover kind={item.kind} id={item.id} collectionId={item.collectionId} />
    </Cover>
  );
}

export function CollectionCover({ collection, className }: { collection: Collection; className: string }): ReactNode {
  return (
    <Cover url={collectionCoverUrl(collection)} className={className}>
      <GeneratedCover kind="collection" id={collection.id} collectionId={collection.id} />
    </Cover>
  );
}

function Cover({ url, className, children }: { url?: string; className: string; children: ReactNode }): ReactNode {
  const [brokenUrl, setBrokenUrl] = useState<string>();
  return (
    <span className={clsx('block aspect-square shrink-0 overflow-hidden rounded-[12%]', className)}>
      {url && url !== brokenUrl ? (
        <img
          src={url}
          alt=""
          loading="lazy"
          className="size-full bg-tint object-cover"
          onError={() => setBrokenUrl(url)}
        />
      ) : (
        children
      )}
    </span>
  );
}
