import type { ReactNode } from 'react';
import type { Hit } from '#libs/contracts/search';
import { clock } from '#libs/contracts/place';
import type { Place } from '#web/items/item-path';
import { placeLabel, PlaceLink } from '#web/items/place-link';

function shareOf({ start, page }: Place, { durationSeconds, pageCount }: Hit): number | undefined {
  if (start !== undefined && durationSeconds) return Math.min(1, start / durationSeconds);
  return page !== undefined && pageCount ? (page - 0.5) / pageCount : undefined;
}

/** The item from end to end, with a mark at each match. The list below it has the same links for the keyboard. */
export function MatchStrip({ hit, places }: { hit: Hit; places: Place[] }): ReactNode {
  const marks = places.flatMap((place) => {
    const share = shareOf(place, hit);
    return share === undefined ? [] : [{ place, share }];
  });
  if (marks.length === 0) return null;
  return (
    <div aria-hidden data-strip className="mt-3 flex items-center gap-3 text-xs text-muted tabular-nums">
      {hit.durationSeconds ? clock(0) : 'p. 1'}
      <div className="relative h-5 grow before:absolute before:inset-x-0 before:top-2 before:h-1 before:rounded-full before:bg-line">
        {marks.map(({ place, share }, index) => (
          <PlaceLink
            key={index}
            itemId={hit.itemId}
            place={place}
            tabIndex={-1}
            title={placeLabel(place)}
            className="group absolute inset-y-0 -ml-2 px-[5px]"
            style={{ left: `${share * 100}%` }}
          >
            <span className="block h-full w-1.5 rounded-full bg-ear ring-1 ring-[light-dark(#b98200,#13201e)] transition group-hover:scale-125" />
          </PlaceLink>
        ))}
      </div>
      {hit.durationSeconds ? clock(hit.durationSeconds) : `p. ${hit.pageCount}`}
    </div>
  );
}
