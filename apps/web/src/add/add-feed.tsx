import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { CheckField, SelectField, TextField } from '#web/ui/fields';
import { type Fields, Form } from '#web/ui/form';
import { FollowedFeeds } from './followed-feeds.js';

const BACKFILLS = [
  ['0', 'None: only list them'],
  ['1', 'The newest episode'],
  ['3', 'The newest 3'],
  ['10', 'The newest 10'],
  ['50', 'The newest 50'],
  ['100000', 'Every episode'],
] as const;

export function AddFeed(): ReactNode {
  const navigate = useNavigate();
  const follow = async (fields: Fields): Promise<void> => {
    const feed = await call('POST /feeds', {
      body: {
        url: fields.text('url').trim(),
        backfill: Number(fields.text('backfill')),
        processNew: fields.checked('processNew'),
      },
    });
    await refresh('/feeds', '/collections', '/items');
    await navigate(`/feeds/${feed.id}`);
  };
  return (
    <>
      <div className="max-w-xl">
        <Form submitLabel="Follow" onSubmit={follow}>
          <TextField
            label="Feed address"
            name="url"
            type="url"
            required
            placeholder="https://"
            hint="An RSS or Atom feed, or the show's page if it links to one."
          />
          <SelectField
            label="Process now"
            name="backfill"
            choices={BACKFILLS}
            defaultValue="3"
            hint="The rest are listed, and you can pick from them later."
          />
          <CheckField label="Process new episodes as they appear" name="processNew" defaultChecked />
        </Form>
      </div>
      <FollowedFeeds />
    </>
  );
}
