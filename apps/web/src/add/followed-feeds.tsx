import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Feed, OpmlResult } from '#libs/contracts/feeds';
import { call } from '#web/api/client';
import { refresh, usePages } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { count } from '#web/format/amounts';
import { Badge } from '#web/ui/badge';
import { FileButton } from '#web/ui/file-button';
import { LeftOut } from '#web/ui/left-out';
import { Notice } from '#web/ui/notice';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { Loaded, ShowMore } from '#web/ui/states';

/** Reading a feed sends no event. */
const UNREAD_POLL_MS = 2000;

export function FollowedFeeds(): ReactNode {
  const pages = usePages(
    'GET /feeds',
    { query: { limit: 100 } },
    (page) => page.feeds.some(({ checkedAt }) => !checkedAt) && UNREAD_POLL_MS,
  );
  const feeds = pages.data?.pages.flatMap((page) => page.feeds) ?? [];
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
      <div className="grid grid-cols-1 gap-3">
        {opml.data && <Imported {...opml.data} />}
        <Loaded query={pages} rows={2}>
          {() =>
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
      <ShowMore pages={pages} />
    </Section>
  );
}

function Imported({ feeds, skipped }: OpmlResult): ReactNode {
  return (
    <>
      <Notice>
        {feeds.length > 0
          ? `Following ${count(feeds.length, 'feed')}. New episodes will be processed; open a feed to pick earlier ones.`
          : 'No feed was added.'}
      </Notice>
      <LeftOut what="feed" entries={skipped.map(({ url, reason }) => [url, reason])} />
    </>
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
