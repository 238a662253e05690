import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Item } from '#libs/contracts/items';
import { useCollection } from '#web/collections/use-collections';
import { ItemCover } from '#web/covers/cover';
import { facts } from '#web/format/amounts';
import { itemFacts } from '#web/items/item-facts';
import { itemPath } from '#web/items/item-path';
import { ItemStatus } from '#web/items/item-status';
import { PlayToggle } from '#web/player/play-toggle';

export const ROW_HEIGHT = 72;

interface ItemRowProps {
  item: Item;
  showsCollection: boolean;
  isSelected: boolean;
  onToggle?: (asRange: boolean) => void;
}

export function ItemRow({ item, showsCollection, isSelected, onToggle }: ItemRowProps): ReactNode {
  const collection = useCollection(showsCollection ? item.collectionId : undefined);
  const trouble = item.error?.message ?? item.waitingFor;
  return (
    <div
      style={{ height: ROW_HEIGHT }}
      className={clsx(
        'relative flex items-center gap-3 border-b max-sm:-mx-4 max-sm:px-4 sm:gap-4 sm:px-3',
        isSelected ? 'bg-mark-tint' : 'hover:bg-tint',
      )}
    >
      {onToggle && (
        <label className="relative z-10 -mx-3 grid h-full shrink-0 cursor-pointer place-items-center px-3">
          <input
            type="checkbox"
            aria-label={`Select ${item.title}`}
            className="size-4"
            checked={isSelected}
            onChange={({ nativeEvent }) => onToggle(nativeEvent instanceof MouseEvent && nativeEvent.shiftKey)}
          />
        </label>
      )}
      <ItemCover item={item} className="size-12" />
      <div className="min-w-0 grow">
        <Link
          to={itemPath(item.id)}
          className="line-clamp-2 leading-tight font-semibold max-sm:text-sm max-sm:leading-tight sm:line-clamp-1 after:absolute after:inset-0"
        >
          {item.title}
        </Link>
        <p className={clsx('mt-0.5 truncate text-[0.8125rem]', item.error ? 'text-danger' : 'text-muted')}>
          {trouble ?? facts(itemFacts(item), collection?.name)}
        </p>
      </div>
      {item.status !== 'ready' && <ItemStatus item={item} />}
      {item.status === 'ready' && item.hasAudio && <PlayToggle item={item} />}
    </div>
  );
}
