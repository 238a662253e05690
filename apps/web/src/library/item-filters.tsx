import type { ReactNode } from 'react';
import { useMay } from '#web/session/viewer';
import { useTypedParam } from '#web/state/use-typed-param';
import { useUrlState } from '#web/state/use-url-state';
import { type Choices, SearchBox, Select } from '#web/ui/fields';
import { KINDS, SORTS, STATUSES } from './use-item-list.js';

export function ItemFilters(): ReactNode {
  const url = useUrlState();
  const [title, setTitle] = useTypedParam('title');
  const select = (name: string, label: string, choices: Choices): ReactNode => (
    <Select
      aria-label={label}
      className="max-sm:grow max-sm:*:[select]:pr-7 max-sm:*:[select]:pl-2.5 max-sm:*:[select]:text-sm"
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
        className="grow max-sm:basis-full"
        value={title}
        onChange={(event) => setTitle(event.target.value)}
      />
      {select('kind', 'Kind', KINDS)}
      {useMay()('read') && select('status', 'Status', STATUSES)}
      {select(
        'sort',
        'Order',
        SORTS.map(({ name, label }) => [name, label]),
      )}
    </div>
  );
}
