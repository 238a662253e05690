import { Blend, MessageCircleQuestion, Pause, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Item } from '#libs/contracts/items';
import { clock } from '#libs/contracts/place';
import { collectionPath, useCollection } from '#web/collections/use-collections';
import { ItemCover } from '#web/covers/cover';
import { facts } from '#web/format/amounts';
import { player, useIsPlaying, usePlayer } from '#web/player/player';
import { positionOf } from '#web/player/positions';
import { similarPath } from '#web/similar/liked';
import { useUrlState } from '#web/state/use-url-state';
import { Button, ButtonLink } from '#web/ui/button';
import { PageTitle } from '#web/ui/page';
import { itemFacts } from './item-facts.js';
import { ItemMenu } from './item-menu.js';
import { ItemNotices } from './item-notices.js';
import { usePlace } from './use-place.js';

export function ItemHeader({ item }: { item: Item }): ReactNode {
  const url = useUrlState();
  const collection = useCollection(item.collectionId);
  return (
    <header className="mb-4 grid grid-cols-1 gap-4">
      <PageTitle>{item.title}</PageTitle>
      <div className="flex gap-4 sm:gap-6">
        <ItemCover item={item} className="size-20 sm:size-32" />
        <div className="min-w-0 self-center">
          <Link
            to={collectionPath(item.collectionId)}
            className="line-clamp-1 min-h-5 w-fit text-sm font-semibold text-link hover:underline"
          >
            {collection?.name ?? 'Collection'}
          </Link>
          <h1 dir="auto" className="mt-0.5 line-clamp-4 text-xl leading-tight sm:text-[1.75rem]">
            {item.title}
          </h1>
          <p className="mt-1 text-sm text-muted">
            {facts(
              itemFacts(item),
              item.kind === 'episode' && item.status === 'ready' && !item.hasAudio && 'Transcript only',
            )}
          </p>
          <div className="mt-3 flex flex-wrap gap-2">
            {item.hasAudio && <PlayButton item={item} />}
            {!item.hasAudio && item.status === 'ready' && (
              <Button tone="primary" icon={MessageCircleQuestion} onClick={() => url.set({ tab: 'ask' })}>
                Ask
              </Button>
            )}
            {item.status === 'ready' && (
              <ButtonLink icon={Blend} to={similarPath([item.id])} className="max-sm:w-10 max-sm:px-0">
                <span className="max-sm:sr-only">More like this</span>
              </ButtonLink>
            )}
            <ItemMenu item={item} />
          </div>
        </div>
      </div>
      <ItemNotices item={item} />
    </header>
  );
}

function PlayButton({ item }: { item: Item }): ReactNode {
  const { start } = usePlace();
  const isPlaying = useIsPlaying(item.id);
  const loadedAt = usePlayer((state) => (state.item?.id === item.id ? Math.floor(state.time) : undefined));
  const isAtEnd = usePlayer(({ time, duration }) => time >= duration);
  if (isPlaying)
    return (
      <Button tone="primary" icon={Pause} className="[&_svg]:fill-current" onClick={() => player.pause()}>
        Pause
      </Button>
    );

  const from = loadedAt === undefined ? (start ?? positionOf(item.id)) : isAtEnd ? 0 : loadedAt;
  return (
    <Button
      tone="primary"
      icon={Play}
      className="tabular-nums [&_svg]:fill-current"
      onClick={() => player.play(item, loadedAt === undefined ? from : undefined)}
    >
      {from >= 1 ? `Play from ${clock(from)}` : 'Play'}
    </Button>
  );
}
