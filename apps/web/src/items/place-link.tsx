import clsx from 'clsx';
import { FileText, Play } from 'lucide-react';
import type { ComponentProps, MouseEvent, ReactNode } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import type { Location } from '#libs/contracts/location';
import { clock } from '#libs/contracts/place';
import { player } from '#web/player/player';
import { useWideScreen } from '#web/state/use-wide-screen';
import { itemPath, type Place } from './item-path.js';
import { useItem } from './use-item.js';

export function placeLabel({ start, page, section }: Location): string {
  if (start !== undefined) return clock(start);
  return page === undefined ? (section ?? 'Open') : `p. ${page}`;
}

/** Without those whose chip would read the same as an earlier one's, such as three on one page. */
export function distinctPlaces<Found extends Place & { itemId?: string }>(places: Found[]): Found[] {
  const byChip = Map.groupBy(places, (place) => `${place.itemId} ${placeLabel(place)}`);
  return [...byChip.values()].flatMap((alike) => alike.slice(0, 1));
}

type PlaceLinkProps = Omit<ComponentProps<'a'>, 'href'> & { itemId: string; place: Place };

/** Plays that second without leaving the page, or else opens that page. In a new tab it opens the item there. */
export function PlaceLink({ itemId, place, ...rest }: PlaceLinkProps): ReactNode {
  const { pathname, search } = useLocation();
  const navigate = useNavigate();
  const isWide = useWideScreen();
  // Read ahead of the click: a phone starts audio only from within the tap itself.
  const item = useItem(place.start === undefined ? undefined : itemId).data;
  const path = itemPath(itemId, place);

  const follow = (event: MouseEvent): void => {
    if (event.metaKey || event.ctrlKey || event.shiftKey) return;
    if (item?.hasAudio && place.start !== undefined) {
      event.preventDefault();
      player.play(item, place.start);
    } else if (pathname === itemPath(itemId)) {
      event.preventDefault();
      const kept = isWide ? ['conversation', 'view', 'tab', 'type'] : ['conversation', 'view'];
      void navigate(withKept(path, search, kept), { preventScrollReset: true, state: { followedAt: Date.now() } });
    }
  };
  return <Link to={path} onClick={follow} {...rest} />;
}

/** On the item's own page, the panel that the link is in stays as it was. */
function withKept(path: string, search: string, names: string[]): string {
  const target = new URL(path, location.origin);
  for (const [name, value] of new URLSearchParams(search)) {
    if (names.includes(name)) target.searchParams.set(name, value);
  }
  return target.pathname + target.search;
}

const PLACE_CHIP =
  'inline-flex h-6 max-w-44 shrink-0 items-center gap-1 rounded-md bg-mark-tint px-1.5 font-sans text-xs font-semibold tabular-nums transition';

function PlaceLabel({ itemId, place }: { itemId: string; place: Place }): ReactNode {
  const isTimed = place.start !== undefined;
  // A transcript can have times and no audio.
  const hasAudio = useItem(isTimed ? itemId : undefined).data?.hasAudio;
  return (
    <>
      {isTimed && hasAudio !== false ? (
        <Play className="mx-px size-2.5 fill-current" />
      ) : (
        <FileText className="size-3" />
      )}
      <span className="truncate">{placeLabel(place)}</span>
    </>
  );
}

export function PlaceChip({ className, ...link }: PlaceLinkProps): ReactNode {
  return (
    <PlaceLink
      {...link}
      title={link.place.quote}
      className={clsx(PLACE_CHIP, 'hover:bg-ear hover:text-pine', className)}
    >
      <PlaceLabel itemId={link.itemId} place={link.place} />
    </PlaceLink>
  );
}

/** A source's words with their place. All of it is the link. */
export function PlacedQuote({ itemId, place, children }: PlaceLinkProps): ReactNode {
  // A time or a page hangs in the margin. The name of a section is too long for that.
  const hangs = place.start !== undefined || place.page !== undefined || place.section === undefined;
  return (
    <PlaceLink
      itemId={itemId}
      place={place}
      className={clsx(
        'group/quote -mx-2 block rounded-lg px-2 py-1.5 -outline-offset-2 transition hover:bg-tint',
        hangs && 'sm:flex',
      )}
    >
      <span
        className={clsx(
          PLACE_CHIP,
          'mr-2.5 min-w-14 justify-center align-[0.05em] group-hover/quote:bg-ear group-hover/quote:text-pine',
        )}
      >
        <PlaceLabel itemId={itemId} place={place} />
      </span>
      <span className="min-w-0">
        {place.speaker && <span className="mr-1.5 text-[0.8125rem] font-semibold text-muted">{place.speaker}</span>}
        <bdi className="font-source text-base whitespace-pre-line">{children}</bdi>
      </span>
    </PlaceLink>
  );
}
