import type { ReactNode } from 'react';
import { useUrlState } from '#web/state/use-url-state';
import { Select } from '#web/ui/fields';
import { useCollectionChoices } from './use-collections.js';

/** Sets `collection` in the address. */
export function CollectionFilter(): ReactNode {
  const url = useUrlState();
  return (
    <Select
      aria-label="Collection"
      className="sm:max-w-52"
      choices={[['', 'All collections'], ...useCollectionChoices()]}
      value={url.get('collection') ?? ''}
      onChange={(event) => url.set({ collection: event.target.value })}
    />
  );
}
