import { ListFilter } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { useMay } from '#web/session/viewer';
import { useUrlState } from '#web/state/use-url-state';
import { Button } from '#web/ui/button';
import { Empty, Failure, Loaded, Skeleton } from '#web/ui/states';
import { useWindowList, WindowList } from '#web/ui/window-list';
import { ItemFilters } from './item-filters.js';
import { ItemRow, ROW_HEIGHT } from './item-row.js';
import { SelectionBar } from './selection-bar.js';
import { type ItemList, useItemList } from './use-item-list.js';
import { useSelection } from './use-selection.js';

const ROWS_TO_KEEP_AHEAD = 60;

export function ItemBrowser({ collectionId, whenEmpty }: { collectionId?: string; whenEmpty: ReactNode }): ReactNode {
  const url = useUrlState();
  const list = useItemList(collectionId);
  const { pages, items, isFiltered } = list;
  if (pages.isSuccess && !pages.isPlaceholderData && items.length === 0 && !isFiltered) return whenEmpty;

  const clear = <Button onClick={() => url.set({ title: '', kind: '', status: '' })}>Clear the filters</Button>;
  return (
    <section aria-label="Items">
      <ItemFilters />
      <Loaded query={pages} rows={6}>
        {() =>
          items.length > 0 ? (
            <ItemRows list={list} showsCollection={!collectionId} />
          ) : (
            <Empty icon={ListFilter} title="No item matches" action={clear} />
          )
        }
      </Loaded>
    </section>
  );
}

function ItemRows({ list, showsCollection }: { list: ItemList; showsCollection: boolean }): ReactNode {
  const { pages, items, total } = list;
  const selection = useSelection(list);
  const maySelect = useMay()('write');
  const rows = useWindowList({ count: items.length, estimateSize: () => ROW_HEIGHT });

  const { fetchNextPage, hasNextPage, isFetching, error } = pages;
  const isNearEnd = (rows.virtualizer.range?.endIndex ?? 0) > items.length - ROWS_TO_KEEP_AHEAD;
  useEffect(() => {
    if (isNearEnd && hasNextPage && !isFetching && !error) void fetchNextPage();
  }, [isNearEnd, hasNextPage, isFetching, error, fetchNextPage]);

  return (
    <>
      <SelectionBar selection={maySelect ? selection : undefined} total={total} />
      <WindowList list={rows} label="Items">
        {(index) => {
          const item = items[index];
          return (
            item && (
              <ItemRow
                key={item.id}
                item={item}
                showsCollection={showsCollection}
                isSelected={selection.has(item)}
                onToggle={maySelect ? (asRange) => selection.toggle(index, asRange) : undefined}
              />
            )
          );
        }}
      </WindowList>
      {hasNextPage && (error ? <Failure error={error} onRetry={() => void fetchNextPage()} /> : <Skeleton rows={2} />)}
    </>
  );
}
