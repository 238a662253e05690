import { Rss } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { FeedEpisode } from '#libs/contracts/feeds';
import { isUnfinished } from '#libs/contracts/unfinished';
import { call } from '#web/api/client';
import { queryClient, usePages } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { facts } from '#web/format/amounts';
import { date, duration } from '#web/format/time';
import { itemPath } from '#web/items/item-path';
import { ItemStatus } from '#web/items/item-status';
import { useItem } from '#web/items/use-item';
import { useMay } from '#web/session/viewer';
import { Button } from '#web/ui/button';
import { Empty, Loaded, ShowMore } from '#web/ui/states';
import { useWindowList, WindowList } from '#web/ui/window-list';

export function FeedEpisodes({ feedId }: { feedId: string }): ReactNode {
  const pages = usePages('GET /feeds/:id/episodes', { params: { id: feedId } });
  const episodes = pages.data?.pages.flatMap((page) => page.episodes) ?? [];
  const list = useWindowList({ count: episodes.length, estimateSize: () => 66 });
  return (
    <Loaded query={pages}>
      {() =>
        episodes.length === 0 ? (
          <Empty icon={Rss} title="This feed lists no episodes" />
        ) : (
          <>
            <WindowList list={list} label="Episodes">
              {(index) =>
                episodes[index] && <Episode key={episodes[index].id} feedId={feedId} episode={episodes[index]} />
              }
            </WindowList>
            <ShowMore pages={pages} />
          </>
        )
      }
    </Loaded>
  );
}

function Episode({ feedId, episode }: { feedId: string; episode: FeedEpisode }): ReactNode {
  const { title, publishedAt, durationSeconds, hasTranscript } = episode;
  const mayWrite = useMay()('write');
  const processing = useAction(async () => {
    await call('POST /feeds/:id/episodes/:episodeId/process', { params: { id: feedId, episodeId: episode.id } });
    await queryClient.invalidateQueries({ queryKey: ['GET /feeds/:id/episodes'] });
  });
  const item = useItem(episode.item && isUnfinished(episode.item) ? episode.item.id : undefined).data ?? episode.item;
  return (
    <div className="flex items-center gap-4 border-t py-3">
      <div className="min-w-0 grow">
        <p className="line-clamp-2 font-semibold">
          {item ? (
            <Link to={itemPath(item.id)} className="hover:underline">
              {title}
            </Link>
          ) : (
            title
          )}
        </p>
        <p className="text-[0.8125rem] text-muted">
          {facts(
            publishedAt && date(publishedAt),
            durationSeconds !== null && duration(durationSeconds),
            hasTranscript && 'Has a transcript',
          )}
        </p>
        {item?.error && <p className="text-[0.8125rem] text-danger">{item.error.message}</p>}
      </div>
      {item ? (
        <ItemStatus item={item} />
      ) : (
        mayWrite && (
          <Button small aria-label={`Process ${title}`} busy={processing.isPending} onClick={() => processing.mutate()}>
            Process
          </Button>
        )
      )}
    </div>
  );
}
