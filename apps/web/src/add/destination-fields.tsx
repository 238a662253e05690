import type { ReactNode } from 'react';
import { CollectionDialog } from '#web/collections/collection-dialogs';
import { useCollectionChoices } from '#web/collections/use-collections';
import { LanguageField } from '#web/items/language-field';
import { useUrlState } from '#web/state/use-url-state';
import { showDialog } from '#web/ui/dialog';
import { SelectField } from '#web/ui/fields';

/** The server makes this collection when the first item comes that names none. */
const DEFAULT_COLLECTION = 'Uploads';
const NEW = 'new';

export function useDestination(): { collectionId?: string; language?: string } {
  const url = useUrlState();
  return { collectionId: url.get('collection'), language: url.get('language') };
}

/** Kept in the address, so the choice holds from one tab to the next. */
export function DestinationFields({ hint }: { hint?: string }): ReactNode {
  const url = useUrlState();
  const { collectionId = '', language = '' } = useDestination();
  const others = useCollectionChoices().filter(([, name]) => name !== DEFAULT_COLLECTION);
  const choose = (collection: string): void =>
    collection === NEW ? showDialog(<CollectionDialog onCreated={choose} />) : url.set({ collection });
  return (
    <div className="grid grid-cols-2 gap-4">
      <SelectField
        label="Collection"
        hint={hint}
        choices={[['', DEFAULT_COLLECTION], ...others, [NEW, 'New collection…']]}
        value={collectionId}
        onChange={(event) => choose(event.target.value)}
      />
      <LanguageField value={language} onChange={(event) => url.set({ language: event.target.value })} />
    </div>
  );
}
