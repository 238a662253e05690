import { AtSign, ThumbsUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Mention, MentionType, Quote } from '#libs/contracts/insights';
import type { Item } from '#libs/contracts/items';
import { useApi } from '#web/api/queries';
import { distinctPlaces, PlaceChip, PlacedQuote } from '#web/items/place-link';
import { useUrlState } from '#web/state/use-url-state';
import { Badge } from '#web/ui/badge';
import { Button } from '#web/ui/button';
import { Chips } from '#web/ui/chips';
import { ExternalLink } from '#web/ui/external-link';
import { Empty, Loaded } from '#web/ui/states';
import { NotReady } from './not-ready.js';

const TYPE_LABELS: Record<MentionType, string> = {
  website: 'Websites',
  book: 'Books',
  person: 'People',
  product: 'Products',
  organization: 'Organisations',
  place: 'Places',
  other: 'Other',
};
const SHOWN_AT_A_TIME = 40;

export function Mentions({ item }: { item: Item }): ReactNode {
  const isReady = item.status === 'ready';
  const query = useApi('GET /items/:id/mentions', { params: { id: item.id } }, { enabled: isReady });
  if (!isReady && !query.data) return <NotReady item={item} />;
  return (
    <Loaded query={query}>
      {({ mentions }) =>
        mentions.length > 0 ? (
          <MentionList itemId={item.id} mentions={mentions} />
        ) : (
          <Empty icon={AtSign} title="No mentions were found">
            Websites, books, people and products are listed here when they are named.
          </Empty>
        )
      }
    </Loaded>
  );
}

function MentionList({ itemId, mentions }: { itemId: string; mentions: Mention[] }): ReactNode {
  const url = useUrlState();
  const [limit, setLimit] = useState(SHOWN_AT_A_TIME);
  const types = Object.entries(TYPE_LABELS).filter(([type]) => mentions.some((mention) => mention.type === type));
  const chosen = url.oneOf(
    'type',
    types.map(([type]) => type),
  );
  const matching = mentions.filter(({ type }) => !chosen || type === chosen);
  return (
    <div className="py-5">
      <Chips
        label="Kind of mention"
        choices={[['', 'All'], ...types]}
        value={chosen ?? ''}
        onChange={(type) => url.set({ type })}
      />
      <ul className="my-2 divide-y">
        {matching.slice(0, limit).map((mention) => (
          <MentionEntry key={`${mention.type} ${mention.name}`} itemId={itemId} mention={mention} />
        ))}
      </ul>
      {matching.length > limit && (
        <Button small onClick={() => setLimit(limit + SHOWN_AT_A_TIME)}>
          Show more
        </Button>
      )}
    </div>
  );
}

function MentionEntry({
  itemId,
  mention: { name, url, count, recommended, locations },
}: {
  itemId: string;
  mention: Mention;
}): ReactNode {
  const [first, ...others] = locations;
  return (
    <li className="py-3">
      <p className="flex items-center gap-2">
        <span className="min-w-0 font-semibold">
          <ExternalLink href={url}>{name}</ExternalLink>
        </span>
        {recommended && (
          <Badge tone="good" icon={ThumbsUp}>
            Recommended
          </Badge>
        )}
        {count > 1 && <span className="ml-auto shrink-0 text-xs text-muted">{count} times</span>}
      </p>
      {first && (
        <PlacedQuote itemId={itemId} place={first}>
          {first.quote}
        </PlacedQuote>
      )}
      {others.length > 0 && <OtherPlaces itemId={itemId} places={others} />}
    </li>
  );
}

function OtherPlaces({ itemId, places }: { itemId: string; places: Quote[] }): ReactNode {
  if (places.every(({ start }) => start !== undefined)) {
    return (
      <div className="mt-1 flex flex-wrap gap-1.5">
        {distinctPlaces(places).map((place) => (
          <PlaceChip key={place.start} itemId={itemId} place={place} />
        ))}
      </div>
    );
  }
  // Without times, only their words tell the places apart.
  return (
    <details>
      <summary className="w-fit py-1 text-[0.8125rem] font-medium text-link">{places.length} more</summary>
      {places.map((place, index) => (
        <PlacedQuote key={index} itemId={itemId} place={place}>
          {place.quote}
        </PlacedQuote>
      ))}
    </details>
  );
}
