import { Link2, LoaderCircle, Pause, Play, RotateCcw, RotateCw, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Item } from '#libs/contracts/items';
import { clock } from '#libs/contracts/place';
import { useCollection } from '#web/collections/use-collections';
import { ItemCover } from '#web/covers/cover';
import { itemPath } from '#web/items/item-path';
import { IconButton } from '#web/ui/button';
import { copyLink } from '#web/ui/copy';
import { Menu, MenuChoices, MenuItem, MenuSeparator } from '#web/ui/menu';
import { isActive, player, SKIP_BACK_SECONDS, SKIP_FORWARD_SECONDS, SPEEDS, usePlayer } from './player.js';
import { SeekBar } from './seek-bar.js';
import { useMediaSession } from './use-media-session.js';
import { usePlayedItem } from './use-played-item.js';

export function PlayerBar(): ReactNode {
  const item = usePlayedItem();
  if (!item) return null;
  return (
    <section
      data-player
      aria-label="Player"
      className="chrome fixed inset-x-0 bottom-(--tab-bar) z-30 flex h-(--player) items-center gap-1 border-t px-3 md:gap-4 md:px-5 lg:left-60 lg:border-l"
    >
      <NowPlaying item={item} />
      <Transport />
      <SeekBar />
      <Options item={item} />
    </section>
  );
}

function NowPlaying({ item }: { item: Item }): ReactNode {
  useMediaSession(item);
  const collection = useCollection(item.collectionId);
  const hasFailed = usePlayer((state) => state.status === 'failed');
  const progress = usePlayer((state) => `${clock(state.time)} / ${clock(state.duration)}`);
  return (
    <Link
      to={itemPath(item.id)}
      className="flex min-w-0 grow items-center gap-3 rounded-lg md:w-56 md:shrink-0 md:grow-0 xl:w-72"
    >
      <ItemCover item={item} className="size-11" />
      <span className="min-w-0">
        <span className="block truncate text-sm font-semibold">{item.title}</span>
        {hasFailed ? (
          <span role="alert" className="block truncate text-xs text-danger">
            The audio could not be played
          </span>
        ) : (
          <span className="block truncate text-xs text-muted">
            <span className="max-md:hidden">{collection?.name}</span>
            <span className="tabular-nums md:hidden">{progress}</span>
          </span>
        )}
      </span>
    </Link>
  );
}

const STATUS_ICONS = { playing: Pause, waiting: LoaderCircle, paused: Play, failed: Play };

function Transport(): ReactNode {
  const status = usePlayer((state) => state.status);
  const Icon = STATUS_ICONS[status];
  return (
    <div className="flex items-center md:gap-1">
      <IconButton
        icon={RotateCcw}
        label={`Back ${SKIP_BACK_SECONDS} seconds`}
        onClick={() => player.skip(-SKIP_BACK_SECONDS)}
      />
      <button
        type="button"
        aria-label={isActive(status) ? 'Pause' : 'Play'}
        onClick={() => player.toggle()}
        className="grid size-11 place-items-center rounded-full bg-ear text-pine transition hover:brightness-110"
      >
        <Icon className={status === 'waiting' ? 'size-5 animate-spin' : 'size-4.5 fill-current'} />
      </button>
      <IconButton
        icon={RotateCw}
        label={`Forward ${SKIP_FORWARD_SECONDS} seconds`}
        onClick={() => player.skip(SKIP_FORWARD_SECONDS)}
      />
    </div>
  );
}

function Options({ item }: { item: Item }): ReactNode {
  const speed = usePlayer((state) => state.speed);
  const copyMoment = (): void => copyLink(itemPath(item.id, { start: Math.floor(player.store.state.time) }));
  const trigger = (
    <button
      type="button"
      aria-label={`Speed ${speed}× and more`}
      className="h-10 min-w-10 shrink-0 rounded-lg px-1 text-sm font-semibold tabular-nums hover:bg-tint"
    >
      {speed}×
    </button>
  );
  return (
    <div className="flex items-center">
      <Menu trigger={trigger}>
        <MenuChoices
          label="Speed"
          choices={SPEEDS.map((choice) => [String(choice), `${choice}×`])}
          value={String(speed)}
          onChange={(choice) => player.setSpeed(Number(choice))}
        />
        <MenuSeparator />
        <MenuItem icon={Link2} onClick={copyMoment}>
          Copy link to this moment
        </MenuItem>
        <MenuItem icon={X} onClick={() => player.close()}>
          Close the player
        </MenuItem>
      </Menu>
      <IconButton icon={Link2} label="Copy link to this moment" className="max-md:hidden" onClick={copyMoment} />
    </div>
  );
}
