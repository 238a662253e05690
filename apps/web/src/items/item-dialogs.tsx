import type { ReactNode } from 'react';
import type { Item } from '#libs/contracts/items';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { useCollectionChoices } from '#web/collections/use-collections';
import { count } from '#web/format/amounts';
import { FormDialog } from '#web/ui/dialog';
import { SelectField, TextArea, TextField } from '#web/ui/fields';
import type { Fields } from '#web/ui/form';
import { deleteItems, moveItems, retryItems } from './item-actions.js';
import { LanguageField } from './language-field.js';

interface ItemsProps {
  items: Item[];
  onDone?: () => void;
}

function nameOf(items: Item[]): string {
  return items.length === 1 ? `“${items[0]?.title}”` : count(items.length, 'item');
}

export function DeleteItemsDialog({ items, onDone }: ItemsProps): ReactNode {
  return (
    <FormDialog
      danger
      title={`Delete ${nameOf(items)}?`}
      description="The files and the text go too. This cannot be undone."
      submitLabel="Delete"
      onSubmit={() => deleteItems(items).then(onDone)}
    />
  );
}

export function MoveItemsDialog({ items, onDone }: ItemsProps): ReactNode {
  return (
    <FormDialog
      title={`Move ${nameOf(items)}`}
      submitLabel="Move"
      onSubmit={(fields) => moveItems(items, fields.text('collection')).then(onDone)}
    >
      <SelectField
        label="To the collection"
        name="collection"
        choices={useCollectionChoices()}
        defaultValue={items[0]?.collectionId}
      />
    </FormDialog>
  );
}

export function ProcessAgainDialog({ item }: { item: Item }): ReactNode {
  return (
    <FormDialog
      title="Process it again?"
      description="The file is read or transcribed afresh, with the collection's present vocabulary. Corrections are dropped."
      submitLabel="Process again"
      onSubmit={() => retryItems([item], true)}
    />
  );
}

export function EditItemDialog({ item }: { item: Item }): ReactNode {
  const publishedOn = item.publishedAt?.slice(0, 10);
  const save = async (fields: Fields): Promise<void> => {
    const day = fields.optional('published');
    const body = {
      title: fields.text('title'),
      description: fields.optional('description') ?? null,
      language: fields.optional('language'),
      // Sent unchanged, the day would replace an exact time.
      publishedAt: day === publishedOn ? undefined : (day ?? null),
    };
    await call('PATCH /items/:id', { params: { id: item.id }, body });
    await refresh('/items');
  };
  return (
    <FormDialog title="Edit details" submitLabel="Save" onSubmit={save}>
      <TextField label="Title" name="title" required maxLength={1000} defaultValue={item.title} />
      <TextArea label="Description" name="description" defaultValue={item.description ?? ''} />
      <div className="grid grid-cols-2 gap-4">
        <TextField label="Published" name="published" type="date" defaultValue={publishedOn} />
        <LanguageField defaultValue={item.language ?? ''} />
      </div>
    </FormDialog>
  );
}
