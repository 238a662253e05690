import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Collection } from '#libs/contracts/collections';
import { call } from '#web/api/client';
import { useViewer } from '#web/session/viewer';
import type { Choices } from '#web/ui/fields';

export function collectionPath(id: string): string {
  return `/collections/${id}`;
}

async function allCollections(signal: AbortSignal): Promise<Collection[]> {
  const all: Collection[] = [];
  let cursor: string | undefined;
  do {
    const page = await call('GET /collections', { query: { limit: 500, cursor }, signal });
    all.push(...page.collections);
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  // An OPML file can bring hundreds that are still empty, which would crowd the others off the shelf.
  return all.toSorted((one, other) => Number(one.itemCount === 0) - Number(other.itemCount === 0));
}

/** All of them at once: nearly every screen names collections, and there are far fewer of them than of items. */
export function useCollections(): UseQueryResult<Collection[]> {
  return useQuery({
    queryKey: ['GET /collections'],
    queryFn: ({ signal }) => allCollections(signal),
    enabled: useViewer().workspace !== undefined,
    // Each row of a list uses this, and rows mount all through a scroll.
    refetchOnMount: false,
  });
}

export function useCollection(id: string | undefined): Collection | undefined {
  return useCollections().data?.find((collection) => collection.id === id);
}

export function useCollectionChoices(): Choices {
  return useCollections().data?.map(({ id, name }) => [id, name]) ?? [];
}
