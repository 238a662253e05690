import { type ReactNode, useMemo, useState } from 'react';
import { Link } from 'react-router';
import type { Hit } from '#libs/contracts/search';
import { useCollection } from '#web/collections/use-collections';
import { ItemCover } from '#web/covers/cover';
import { count, facts } from '#web/format/amounts';
import { date } from '#web/format/time';
import { itemPath } from '#web/items/item-path';
import { PlacedQuote } from '#web/items/place-link';
import { useItem } from '#web/items/use-item';
import { Highlighted } from '#web/ui/highlighted';
import { excerptOf } from './excerpt.js';
import { MatchStrip } from './match-strip.js';

const SHOWN_AT_FIRST = 2;

export function HitCard({ hit }: { hit: Hit }): ReactNode {
  const { itemId, collectionId, kind, publishedAt, matchCount = 1 } = hit;
  const [showsAll, setShowsAll] = useState(false);
  const collection = useCollection(collectionId);
  const item = useItem(itemId).data ?? { id: itemId, collectionId, kind, hasCover: false };
  const excerpts = useMemo(() => {
    const others = (hit.matches ?? []).toSorted((one, other) => other.score - one.score);
    return [hit, ...others].map(excerptOf);
  }, [hit]);

  return (
    <li className="card p-4 sm:px-5">
      <div className="flex items-center gap-3">
        <ItemCover item={item} className="size-11" />
        <div className="min-w-0">
          <h2 className="line-clamp-2 text-[1.0625rem] leading-snug">
            <Link to={itemPath(itemId, excerpts[0]?.place)} className="hover:underline">
              <Highlighted text={hit.title} ranges={hit.titleHighlights} />
            </Link>
          </h2>
          <p className="truncate text-[0.8125rem] text-muted">
            {facts(
              hit.highlights.length + hit.titleHighlights.length > 0
                ? count(matchCount, 'match', 'matches')
                : 'Close in meaning',
              collection?.name,
              publishedAt && date(publishedAt),
            )}
          </p>
        </div>
      </div>
      <MatchStrip hit={hit} places={excerpts.map(({ place }) => place)} />
      <div className="mt-2">
        {(showsAll ? excerpts : excerpts.slice(0, SHOWN_AT_FIRST)).map(({ text, ranges, place }, index) => (
          <PlacedQuote key={index} itemId={itemId} place={place}>
            <Highlighted text={text} ranges={ranges} />
          </PlacedQuote>
        ))}
      </div>
      {excerpts.length > SHOWN_AT_FIRST && (
        <button
          type="button"
          aria-expanded={showsAll}
          className="link mt-1 text-sm"
          onClick={() => setShowsAll(!showsAll)}
        >
          {showsAll ? 'Show fewer' : `Show ${excerpts.length - SHOWN_AT_FIRST} more`}
        </button>
      )}
    </li>
  );
}
