import clsx from 'clsx';
import { SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMay } from '#web/session/viewer';
import { useTypedParam } from '#web/state/use-typed-param';
import { useUrlState } from '#web/state/use-url-state';
import { IconButton } from '#web/ui/button';
import { type Choices, SearchBox, Select } from '#web/ui/fields';
import { KINDS, SORTS, STATUSES } from './use-item-list.js';

export function ItemFilters(): ReactNode {
  const url = useUrlState();
  const [title, setTitle] = useTypedParam('title');
  const [isOpenOnPhone, setOpenOnPhone] = useState(() => ['kind', 'status', 'sort'].some(url.get));
  const select = (name: string, label: string, choices: Choices): ReactNode => (
    <Select
      aria-label={label}
      className="max-sm:grow"
      choices={choices}
      value={url.get(name) ?? ''}
      onChange={(event) => url.set({ [name]: event.target.value })}
    />
  );
  return (
    <div className="flex flex-wrap gap-2">
      <SearchBox
        label="Filter by title"
        maxLength={200}
        className="flex-1"
        value={title}
        onChange={(event) => setTitle(event.target.value)}
      />
      <IconButton
        tone="plain"
        icon={SlidersHorizontal}
        label="Filters and order"
        aria-expanded={isOpenOnPhone}
        className="sm:hidden"
        onClick={() => setOpenOnPhone(!isOpenOnPhone)}
      />
      <div className={clsx('flex flex-wrap gap-2 max-sm:basis-full', !isOpenOnPhone && 'max-sm:hidden')}>
        {select('kind', 'Kind', KINDS)}
        {useMay()('read') && select('status', 'Status', STATUSES)}
        {select(
          'sort',
          'Order',
          SORTS.map(({ name, label }) => [name, label]),
        )}
      </div>
    </div>
  );
}
