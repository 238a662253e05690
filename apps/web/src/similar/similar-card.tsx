import { ThumbsUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { SimilarItem } from '#libs/contracts/insights';
import { useCollection } from '#web/collections/use-collections';
import { ItemCover } from '#web/covers/cover';
import { facts } from '#web/format/amounts';
import { Topics } from '#web/insights/topics';
import { itemFacts } from '#web/items/item-facts';
import { itemPath } from '#web/items/item-path';
import { PlacedQuote } from '#web/items/place-link';
import { useItem } from '#web/items/use-item';
import { PlayToggle } from '#web/player/play-toggle';
import { IconButton } from '#web/ui/button';
import type { Liked } from './liked.js';

export function SimilarCard({ similar, liked }: { similar: SimilarItem; liked: Liked }): ReactNode {
  const { item, sharedTopics, quote, likedPassage } = similar;
  const collection = useCollection(item.collectionId);
  const mostLike = useItem(liked.ids.length > 1 ? likedPassage?.itemId : undefined).data;
  return (
    <li className="card grid grid-cols-1 gap-3 p-4 sm:px-5">
      <div className="flex items-center gap-3">
        <ItemCover item={item} className="size-11" />
        <div className="min-w-0 grow">
          <h3 className="line-clamp-2 font-display text-[1.0625rem] leading-snug font-semibold tracking-tight">
            <Link to={itemPath(item.id)} className="hover:underline">
              {item.title}
            </Link>
          </h3>
          <p className="truncate text-[0.8125rem] text-muted">{facts(itemFacts(item), collection?.name)}</p>
        </div>
        <div className="flex">
          {item.hasAudio && <PlayToggle item={item} />}
          {!liked.isFull && (
            <IconButton icon={ThumbsUp} label={`I liked ${item.title} too`} onClick={() => liked.add(item.id)} />
          )}
        </div>
      </div>
      {sharedTopics.length > 0 ? (
        <Topics topics={sharedTopics} />
      ) : (
        <p className="text-sm text-muted">Close in meaning</p>
      )}
      {quote && (
        <PlacedQuote itemId={item.id} place={quote}>
          {quote.quote}
        </PlacedQuote>
      )}
      {mostLike && <p className="truncate text-[0.8125rem] text-muted">Most like “{mostLike.title}”</p>}
    </li>
  );
}
