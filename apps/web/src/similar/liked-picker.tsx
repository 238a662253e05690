import { keepPreviousData } from '@tanstack/react-query';
import { Plus, X } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { ApiError } from '#libs/contracts/client';
import type { Item } from '#libs/contracts/items';
import { useApi } from '#web/api/queries';
import { useCollection } from '#web/collections/use-collections';
import { ItemCover } from '#web/covers/cover';
import { facts } from '#web/format/amounts';
import { itemFacts } from '#web/items/item-facts';
import { useItem } from '#web/items/use-item';
import { useTypedParam } from '#web/state/use-typed-param';
import { useUrlState } from '#web/state/use-url-state';
import { IconButton } from '#web/ui/button';
import { SearchBox } from '#web/ui/fields';
import { Loaded } from '#web/ui/states';
import type { Liked } from './liked.js';

const CANDIDATES_SHOWN = 8;

/** What was liked so far, and a way to add to it by title. Until something is liked, it offers the latest items. */
export function LikedPicker({ liked }: { liked: Liked }): ReactNode {
  const [typed, setTyped] = useTypedParam('title');
  const title = useUrlState().get('title')?.trim();
  const isFirst = liked.ids.length === 0;
  const pick = (id: string): void => {
    setTyped('');
    liked.add(id);
  };
  return (
    <div className="grid grid-cols-1 gap-3">
      {!isFirst && (
        <ul aria-label="Liked" className="flex flex-wrap gap-2">
          {liked.ids.map((id) => (
            <LikedItem key={id} id={id} onRemove={() => liked.remove(id)} />
          ))}
        </ul>
      )}
      {!liked.isFull && (
        <SearchBox
          label={isFirst ? 'Find one that you liked, by its title' : 'Add another that you liked'}
          maxLength={200}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      )}
      {(isFirst || (typed && title)) && <Candidates title={title} leftOut={liked.ids} onPick={pick} />}
    </div>
  );
}

function LikedItem({ id, onRemove }: { id: string; onRemove: () => void }): ReactNode {
  const { data: item, error } = useItem(id);
  const name = item?.title ?? '…';
  // One that has been deleted would fail the whole request.
  const isGone = error instanceof ApiError && [400, 404].includes(error.status);
  useEffect(() => {
    if (isGone) onRemove();
  }, [isGone, onRemove]);
  return (
    <li className="flex max-w-full items-center gap-2 rounded-lg bg-tint p-1 text-sm font-semibold sm:max-w-xs">
      {item && <ItemCover item={item} className="size-8" />}
      <span className="truncate first:pl-2">{name}</span>
      <IconButton small icon={X} label={`Leave out ${name}`} onClick={onRemove} />
    </li>
  );
}

interface CandidatesProps {
  title: string | undefined;
  leftOut: string[];
  onPick: (id: string) => void;
}

function Candidates({ title, leftOut, onPick }: CandidatesProps): ReactNode {
  const query = useApi(
    'GET /items',
    { query: { title, status: 'ready', limit: CANDIDATES_SHOWN + leftOut.length } },
    { placeholderData: keepPreviousData },
  );
  return (
    <Loaded query={query}>
      {({ items }) => {
        const candidates = items.filter(({ id }) => !leftOut.includes(id)).slice(0, CANDIDATES_SHOWN);
        if (candidates.length === 0)
          return (
            <p className="text-sm text-muted">{title ? 'No other item has that title.' : 'No item is ready yet.'}</p>
          );
        return (
          <ul aria-label="Items to pick from" className="card divide-y overflow-hidden">
            {candidates.map((item) => (
              <Candidate key={item.id} item={item} onPick={() => onPick(item.id)} />
            ))}
          </ul>
        );
      }}
    </Loaded>
  );
}

function Candidate({ item, onPick }: { item: Item; onPick: () => void }): ReactNode {
  const collection = useCollection(item.collectionId);
  return (
    <li>
      <button
        type="button"
        className="flex w-full items-center gap-3 px-4 py-2.5 text-left -outline-offset-2 hover:bg-tint"
        onClick={onPick}
      >
        <ItemCover item={item} className="size-10" />
        <span className="min-w-0 grow">
          <span className="block truncate font-semibold">{item.title}</span>
          <span className="block truncate text-[0.8125rem] text-muted">{facts(itemFacts(item), collection?.name)}</span>
        </span>
        <Plus className="text-muted" />
      </button>
    </li>
  );
}
