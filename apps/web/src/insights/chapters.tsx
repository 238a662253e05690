import type { ReactNode } from 'react';
import type { Insights } from '#libs/contracts/insights';
import type { Item } from '#libs/contracts/items';
import { PlaceLink, placeLabel } from '#web/items/place-link';
import { usePlayer } from '#web/player/player';

export function Chapters({ item, chapters }: { item: Item; chapters: Insights['chapters'] }): ReactNode {
  const current = usePlayer((state) =>
    state.item?.id === item.id ? chapters.findLastIndex(({ start = Infinity }) => start <= state.time + 1) : -1,
  );
  return (
    <ol>
      {chapters.map((chapter, index) => (
        <li key={index}>
          <PlaceLink
            itemId={item.id}
            place={chapter}
            aria-current={index === current || undefined}
            className="-mx-2 flex gap-4 rounded-lg px-2 py-2 text-sm hover:bg-tint aria-[current]:bg-mark-tint"
          >
            <span dir="auto" className="min-w-0 grow font-medium">
              {chapter.title}
            </span>
            {(chapter.start ?? chapter.page) !== undefined && (
              <span className="shrink-0 text-muted tabular-nums">{placeLabel(chapter)}</span>
            )}
          </PlaceLink>
        </li>
      ))}
    </ol>
  );
}
