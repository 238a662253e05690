import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { Collection } from '#libs/contracts/collections';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { count } from '#web/format/amounts';
import { Copyable } from '#web/ui/copy';
import { Dialog, FormDialog } from '#web/ui/dialog';
import { CheckField, TextArea, TextField } from '#web/ui/fields';
import type { Fields } from '#web/ui/form';
import { useCollection } from './use-collections.js';

interface CollectionDialogProps {
  collection?: Collection;
  onCreated?: (id: string) => void;
}

/** Changes a collection, or creates one. */
export function CollectionDialog({ collection, onCreated }: CollectionDialogProps): ReactNode {
  const save = async (fields: Fields): Promise<void> => {
    const body = {
      name: fields.text('name'),
      description: fields.optional('description') ?? null,
      vocabulary: fields.list('vocabulary'),
    };
    const saved = await (collection
      ? call('PATCH /collections/:id', { params: { id: collection.id }, body })
      : call('POST /collections', { body }));
    await refresh('/collections');
    if (!collection) onCreated?.(saved.id);
  };
  return (
    <FormDialog
      title={collection ? 'Edit collection' : 'New collection'}
      submitLabel={collection ? 'Save' : 'Create collection'}
      onSubmit={save}
    >
      <TextField label="Name" name="name" required maxLength={200} defaultValue={collection?.name} />
      <TextArea label="Description" name="description" defaultValue={collection?.description ?? ''} />
      <TextArea
        label="Vocabulary"
        name="vocabulary"
        rows={2}
        hint="Names and brands that transcription should spell your way, with commas between them."
        defaultValue={collection?.vocabulary.join(', ')}
      />
    </FormDialog>
  );
}

export function DeleteCollectionDialog({ collection }: { collection: Collection }): ReactNode {
  const navigate = useNavigate();
  const remove = async (): Promise<void> => {
    await call('DELETE /collections/:id', { params: { id: collection.id } });
    await navigate('/');
    await refresh('/collections', '/items', '/feeds');
  };
  return (
    <FormDialog
      danger
      title={`Delete “${collection.name}”?`}
      description={`Its ${count(collection.itemCount, 'item')} will be deleted with it. This cannot be undone.`}
      submitLabel="Delete collection"
      onSubmit={remove}
    />
  );
}

export function ShareDialog({ id }: { id: string }): ReactNode {
  const isPublic = useCollection(id)?.isPublic ?? false;
  const change = useAction(async (isPublic: boolean) => {
    await call('PUT /collections/:id/visibility', { params: { id }, body: { isPublic } });
    await refresh('/collections');
  });
  return (
    <Dialog title="Share with listeners">
      <div className="grid gap-4">
        <CheckField
          label="Make this collection public"
          hint="Anyone can then listen, read, search and ask without an account. Their questions count towards the workspace's quota."
          checked={change.isPending ? change.variables : isPublic}
          onChange={(event) => change.mutate(event.target.checked)}
        />
        {isPublic && <Copyable text={`${location.origin}/listen/${id}`} />}
      </div>
    </Dialog>
  );
}
