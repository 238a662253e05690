import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { Citation } from '#libs/contracts/ask';
import { ItemCover } from '#web/covers/cover';
import { count } from '#web/format/amounts';
import { itemPath } from '#web/items/item-path';
import { PlacedQuote } from '#web/items/place-link';
import { useItem } from '#web/items/use-item';
import { IconButton } from '#web/ui/button';

export function Sources({ citations }: { citations: Citation[] }): ReactNode {
  const byItem = Map.groupBy(
    citations.filter(({ removed }) => !removed),
    ({ itemId }) => itemId,
  );
  if (byItem.size === 0) return null;
  return (
    <ul aria-label="Sources" className="grid grid-cols-1 gap-1.5">
      {[...byItem].map(([itemId, own]) => (
        <Source key={itemId} itemId={itemId} citations={own} />
      ))}
    </ul>
  );
}

function Source({ itemId, citations }: { itemId: string; citations: Citation[] }): ReactNode {
  const item = useItem(itemId).data;
  const [isOpen, setOpen] = useState(false);
  const [first] = citations;
  return (
    <li className="rounded-xl bg-tint p-2">
      <div className="flex items-center gap-2.5">
        {item ? <ItemCover item={item} className="size-8" /> : <span className="size-8 shrink-0" />}
        <Link to={itemPath(itemId, first)} className="mr-auto truncate text-sm font-semibold hover:underline">
          {first?.title}
        </Link>
        <span className="shrink-0 text-xs text-muted">{count(citations.length, 'quote')}</span>
        <IconButton
          small
          icon={ChevronRight}
          label={`Quotes from ${first?.title}`}
          aria-expanded={isOpen}
          className="transition aria-expanded:rotate-90"
          onClick={() => setOpen(!isOpen)}
        />
      </div>
      {isOpen && (
        <div className="px-2 pt-1.5">
          {citations.map((citation) => (
            <PlacedQuote key={citation.n} itemId={itemId} place={citation}>
              {citation.quote}
            </PlacedQuote>
          ))}
        </div>
      )}
    </li>
  );
}
