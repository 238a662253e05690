import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { itemPath } from '#web/items/item-path';
import { TextArea, TextField } from '#web/ui/fields';
import { type Fields, Form } from '#web/ui/form';
import { DestinationFields, useDestination } from './destination-fields.js';

function AddOne({ children }: { children: ReactNode }): ReactNode {
  const navigate = useNavigate();
  const destination = useDestination();
  const add = async (fields: Fields): Promise<void> => {
    const item = await call('POST /items', {
      body: {
        url: fields.optional('url'),
        text: fields.optional('text'),
        title: fields.optional('title'),
        ...destination,
      },
    });
    await refresh('/items', '/collections');
    await navigate(itemPath(item.id));
  };
  return (
    <div className="max-w-xl">
      <Form submitLabel="Add" onSubmit={add}>
        {children}
        <DestinationFields />
      </Form>
    </div>
  );
}

export function AddLink(): ReactNode {
  return (
    <AddOne>
      <TextField
        label="Address"
        name="url"
        type="url"
        required
        placeholder="https://"
        hint="Of an audio file, a document or a web page."
      />
      <TextField label="Title" name="title" maxLength={1000} hint="Leave it empty to use the one that it has." />
    </AddOne>
  );
}

export function AddText(): ReactNode {
  return (
    <AddOne>
      <TextField label="Title" name="title" required maxLength={1000} />
      <TextArea label="Text" name="text" required rows={10} dir="auto" hint="Notes, an article or a transcript." />
    </AddOne>
  );
}
