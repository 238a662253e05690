import { AtSign, ThumbsDown, ThumbsUp } from 'lucide-react';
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
import { Notice } from '#web/ui/notice';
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
const STANCE_LABELS = { praised: 'Praised', criticised: 'Criticised' };
const SHOWN_AT_A_TIME = 40;

function isOfType(mention: Mention, type: string): boolean {
  return mention.type === type || (type === 'website' && mention.site);
}

export function Mentions({ item }: { item: Item }): ReactNode {
  const isReady = item.status === 'ready';
  const query = useApi('GET /items/:id/mentions', { params: { id: item.id } }, { enabled: isReady });
  if (!isReady && !query.data) return <NotReady item={item} />;
  return (
    <Loaded query={query}>
      {({ mentions }) =>
        mentions.length > 0 ? (
          <MentionList item={item} mentions={mentions} />
        ) : (
          <Empty icon={AtSign} title="No mentions were found">
            Websites, books, people and products are listed here when they are named.
          </Empty>
        )
      }
    </Loaded>
  );
}

function MentionList({ item, mentions }: { item: Item; mentions: Mention[] }): ReactNode {
  const url = useUrlState();
  const [limit, setLimit] = useState(SHOWN_AT_A_TIME);
  const types = Object.entries(TYPE_LABELS).filter(([type]) => mentions.some((mention) => isOfType(mention, type)));
  const chosen = url.oneOf(
    'type',
    types.map(([type]) => type),
  );
  const ofType = mentions.filter((mention) => !chosen || isOfType(mention, chosen));
  const stances = Object.entries(STANCE_LABELS).filter(([stance]) =>
    ofType.some((mention) => mention.stance === stance),
  );
  const chosenStance = url.oneOf(
    'stance',
    stances.map(([stance]) => stance),
  );
  const matching = ofType.filter(({ stance }) => !chosenStance || stance === chosenStance);
  return (
    <div className="space-y-2 py-5">
      {item.enriching && (
        <Notice>
          This is a first reading. The list will improve once the model that finds names has read the item.
        </Notice>
      )}
      <Chips
        label="Kind of mention"
        choices={[['', 'All'], ...types]}
        value={chosen ?? ''}
        onChange={(type) => url.set({ type })}
      />
      {stances.length > 0 && (
        <Chips
          label="What is said of it"
          choices={[['', 'Any opinion'], ...stances]}
          value={chosenStance ?? ''}
          onChange={(stance) => url.set({ stance })}
        />
      )}
      <ul className="divide-y">
        {matching.slice(0, limit).map((mention) => (
          <MentionEntry key={`${mention.type} ${mention.name}`} itemId={item.id} mention={mention} />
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
  mention: { name, url, count, recommended, stance, opinions, locations },
}: {
  itemId: string;
  mention: Mention;
}): ReactNode {
  // What shows the stance comes first. Where opinions are divided, both sides do.
  const sides = stance === 'neutral' ? Object.keys(STANCE_LABELS) : [stance];
  const telling = sides.flatMap((side) => opinions.find((opinion) => opinion.stance === side) ?? []);
  const shown: Quote[] = telling.length > 0 ? telling : locations.slice(0, 1);
  const others = locations.filter((place) => !shown.some(({ quote }) => quote.includes(place.quote)));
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
        {stance === 'praised' && !recommended && (
          <Badge tone="good" icon={ThumbsUp}>
            {STANCE_LABELS.praised}
          </Badge>
        )}
        {stance === 'criticised' && (
          <Badge tone="bad" icon={ThumbsDown}>
            {STANCE_LABELS.criticised}
          </Badge>
        )}
        {count > 1 && <span className="ml-auto shrink-0 text-xs text-muted">{count} times</span>}
      </p>
      {shown.map((place, index) => (
        <PlacedQuote key={index} itemId={itemId} place={place}>
          {place.quote}
        </PlacedQuote>
      ))}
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
