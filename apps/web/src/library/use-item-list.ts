import { useMemo } from 'react';
import type { Item } from '#libs/contracts/items';
import type { Output } from '#web/api/client';
import { type Pages, usePages } from '#web/api/queries';
import { useUrlState } from '#web/state/use-url-state';

const PAGE_SIZE = 200;

export const KINDS = [
  ['', 'All kinds'],
  ['episode', 'Episodes'],
  ['document', 'Documents'],
] as const;
export const STATUSES = [
  ['', 'Any status'],
  ['ready', 'Ready'],
  ['processing', 'Processing'],
  ['queued', 'Queued'],
  ['failed', 'Failed'],
  ['cancelled', 'Cancelled'],
] as const;

export const SORTS = [
  { name: '', label: 'Last added', sort: 'added', order: 'desc' },
  { name: 'newest', label: 'Newest', sort: 'published', order: 'desc' },
  { name: 'oldest', label: 'Oldest', sort: 'published', order: 'asc' },
  { name: 'title', label: 'By title', sort: 'title', order: 'asc' },
  { name: 'longest', label: 'Longest', sort: 'duration', order: 'desc' },
] as const;

export interface ItemList {
  pages: Pages<Output<'GET /items'>>;
  items: Item[];
  total: number;
  isFiltered: boolean;
}

/** The items that the filters in the address select. */
export function useItemList(collectionId: string | undefined): ItemList {
  const url = useUrlState();
  const filters = {
    title: url.get('title'),
    kind:
      url.oneOf(
        'kind',
        KINDS.map(([kind]) => kind),
      ) || undefined,
    status:
      url.oneOf(
        'status',
        STATUSES.map(([status]) => status),
      ) || undefined,
  };
  const { sort, order } = SORTS.find(({ name }) => name === url.get('sort')) ?? SORTS[0];
  const pages = usePages('GET /items', { query: { ...filters, collectionId, sort, order, limit: PAGE_SIZE } });
  const items = useMemo(() => pages.data?.pages.flatMap((page) => page.items) ?? [], [pages.data]);
  return { pages, items, total: pages.data?.pages[0]?.total ?? 0, isFiltered: Object.values(filters).some(Boolean) };
}
