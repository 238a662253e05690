import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import type { Feed } from '#libs/contracts/feeds';
import { call } from '#web/api/client';
import { refresh, useApi } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { count } from '#web/format/amounts';
import { Badge } from '#web/ui/badge';
import { CheckField, SelectField, TextField } from '#web/ui/fields';
import { FileButton } from '#web/ui/file-button';
import { type Fields, Form } from '#web/ui/form';
import { Notice } from '#web/ui/notice';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { Loaded } from '#web/ui/states';

const BACKFILLS = [
  ['0', 'None: only list them'],
  ['1', 'The newest episode'],
  ['3', 'The newest 3'],
  ['10', 'The newest 10'],
  ['50', 'The newest 50'],
  ['100000', 'Every episode'],
] as const;
const UNREAD_POLL_MS = 3000;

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

function FollowedFeeds(): ReactNode {
  const query = useApi(
    'GET /feeds',
    { query: { limit: 500 } },
    {
      refetchInterval: ({ state }) => (state.data?.feeds.some(({ checkedAt }) => !checkedAt) ? UNREAD_POLL_MS : false),
    },
  );
  const opml = useAction(async (file: File) => {
    const body = new FormData();
    body.append('file', file);
    const result = await call('POST /feeds/import', { body });
    await refresh('/feeds', '/collections');
    return result;
  });
  const importButton = (
    <FileButton small icon={FileUp} busy={opml.isPending} onPick={([file]) => file && opml.mutate(file)}>
      Import OPML
    </FileButton>
  );
  return (
    <Section
      title="Feeds you follow"
      description="An OPML file from a podcast app brings all its shows at once."
      actions={importButton}
    >
      <div className="grid grid-cols-1 gap-2">
        {opml.data?.skipped.map(({ url, reason }, index) => (
          <Notice key={index} tone="warning">
            {url}: {reason}
          </Notice>
        ))}
        <Loaded query={query} rows={2}>
          {({ feeds }) =>
            feeds.length > 0 ? (
              <Rows>
                {feeds.map((feed) => (
                  <FeedRow key={feed.id} feed={feed} />
                ))}
              </Rows>
            ) : (
              <p className="text-sm text-muted">None yet.</p>
            )
          }
        </Loaded>
      </div>
    </Section>
  );
}

function FeedRow({ feed: { id, title, error, checkedAt, episodeCount } }: { feed: Feed }): ReactNode {
  return (
    <Row
      title={
        <Link to={`/feeds/${id}`} className="hover:underline">
          {title}
        </Link>
      }
      detail={error ?? (checkedAt ? count(episodeCount, 'episode') : 'Being read')}
    >
      {error && <Badge tone="bad">Failed</Badge>}
    </Row>
  );
}
