import { FolderOpen, RefreshCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate, useParams } from 'react-router';
import type { Feed } from '#libs/contracts/feeds';
import { call } from '#web/api/client';
import { refresh, useApi } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { collectionPath } from '#web/collections/use-collections';
import { count, facts } from '#web/format/amounts';
import { dateAndTime } from '#web/format/time';
import { useMay } from '#web/session/viewer';
import { Button, ButtonLink } from '#web/ui/button';
import { FormDialog, showDialog } from '#web/ui/dialog';
import { CheckField } from '#web/ui/fields';
import { MenuItem, MoreMenu } from '#web/ui/menu';
import { Notice } from '#web/ui/notice';
import { Page, PageHeader } from '#web/ui/page';
import { Loaded } from '#web/ui/states';
import { FeedEpisodes } from './feed-episodes.js';

export function FeedPage(): ReactNode {
  const { id = '' } = useParams();
  return (
    <Page narrow>
      <Loaded query={useApi('GET /feeds/:id', { params: { id } })}>{(feed) => <FeedView feed={feed} />}</Loaded>
    </Page>
  );
}

function FeedView({ feed }: { feed: Feed }): ReactNode {
  const params = { id: feed.id };
  const following = useAction((processNew: boolean) =>
    call('PATCH /feeds/:id', { params, body: { processNew } }).then(() => refresh('/feeds')),
  );
  const description = facts(
    count(feed.episodeCount, 'episode'),
    feed.checkedAt ? `Checked ${dateAndTime(feed.checkedAt)}` : 'Not read yet',
  );
  return (
    <>
      <PageHeader title={feed.title} description={description} actions={<FeedActions feed={feed} />} />
      <div className="mb-5 grid gap-4 empty:hidden">
        {feed.error && <Notice tone="error">{feed.error}</Notice>}
        {useMay()('write') && (
          <CheckField
            label="Process new episodes as they appear"
            checked={following.isPending ? following.variables : feed.processNew}
            onChange={(event) => following.mutate(event.target.checked)}
          />
        )}
      </div>
      <FeedEpisodes feedId={feed.id} />
    </>
  );
}

function FeedActions({ feed }: { feed: Feed }): ReactNode {
  const may = useMay();
  const navigate = useNavigate();
  const params = { id: feed.id };
  const checking = useAction(() => call('POST /feeds/:id/refresh', { params }).finally(() => void refresh('/feeds')));
  const unfollow = async (): Promise<void> => {
    await call('DELETE /feeds/:id', { params });
    await navigate(collectionPath(feed.collectionId));
    await refresh('/feeds');
  };
  const confirmation = (
    <FormDialog
      danger
      title={`Stop following “${feed.title}”?`}
      description="The episodes that you have stay in the library."
      submitLabel="Stop following"
      onSubmit={unfollow}
    />
  );
  return (
    <>
      <ButtonLink icon={FolderOpen} to={collectionPath(feed.collectionId)}>
        Collection
      </ButtonLink>
      {may('write') && (
        <Button icon={RefreshCw} busy={checking.isPending} onClick={() => checking.mutate()}>
          Check now
        </Button>
      )}
      {may('delete') && (
        <MoreMenu label="Feed actions">
          <MenuItem danger icon={Trash2} onClick={() => showDialog(confirmation)}>
            Stop following
          </MenuItem>
        </MoreMenu>
      )}
    </>
  );
}
