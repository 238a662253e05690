import { useRef, useState } from 'react';
import type { Item } from '#libs/contracts/items';
import { useAction } from '#web/api/use-action';
import type { ItemList } from './use-item-list.js';

export interface Selection {
  items: Item[];
  has: (item: Item) => boolean;
  /** With `asRange`, everything from the row toggled last follows this one. */
  toggle: (index: number, asRange: boolean) => void;
  selectAll: () => void;
  isSelectingAll: boolean;
  clear: () => void;
}

export function useSelection({ items, pages }: ItemList): Selection {
  const [ids, setIds] = useState<ReadonlySet<string>>(new Set());
  const lastToggled = useRef(0);

  const selectingAll = useAction(async () => {
    let loaded: Pick<ItemList['pages'], 'data' | 'hasNextPage'> = pages;
    while (loaded.hasNextPage) loaded = await pages.fetchNextPage({ throwOnError: true });
    setIds(new Set(loaded.data?.pages.flatMap((page) => page.items.map(({ id }) => id))));
  });

  return {
    // Only what the filters show now, so an action never reaches an item that is out of sight.
    items: ids.size > 0 ? items.filter(({ id }) => ids.has(id)) : [],
    has: ({ id }) => ids.has(id),
    toggle(index, asRange) {
      const anchor = asRange ? lastToggled.current : index;
      const wasSelected = ids.has(items[index]?.id ?? '');
      const next = new Set(ids);
      for (const { id } of items.slice(Math.min(anchor, index), Math.max(anchor, index) + 1)) {
        if (wasSelected) next.delete(id);
        else next.add(id);
      }
      lastToggled.current = index;
      setIds(next);
    },
    selectAll: () => selectingAll.mutate(),
    isSelectingAll: selectingAll.isPending,
    clear: () => setIds(new Set()),
  };
}
