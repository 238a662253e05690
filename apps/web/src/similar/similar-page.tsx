import { keepPreviousData } from '@tanstack/react-query';
import clsx from 'clsx';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApi } from '#web/api/queries';
import { CollectionFilter } from '#web/collections/collection-filter';
import { useUrlState } from '#web/state/use-url-state';
import { Button } from '#web/ui/button';
import { Page, PageHeader, Section } from '#web/ui/page';
import { Empty, Loaded } from '#web/ui/states';
import { LikedPicker } from './liked-picker.js';
import { type Liked, useLiked } from './liked.js';
import { SimilarCard } from './similar-card.js';

const RESULTS_SHOWN = 10;

export function SimilarPage(): ReactNode {
  const liked = useLiked();
  return (
    <Page narrow>
      <PageHeader title="Similar" description="Pick episodes or documents that you liked, to find more like them." />
      <LikedPicker liked={liked} />
      {liked.ids.length > 0 && (
        <Section title={liked.ids.length > 1 ? 'More like these' : 'More like this'} actions={<CollectionFilter />}>
          <Results liked={liked} />
        </Section>
      )}
    </Page>
  );
}

function Results({ liked }: { liked: Liked }): ReactNode {
  const url = useUrlState();
  const collectionId = url.get('collection');
  const query = useApi(
    'POST /recommendations',
    { body: { itemIds: liked.ids, collectionId, limit: RESULTS_SHOWN } },
    { placeholderData: keepPreviousData },
  );
  const widen = collectionId && <Button onClick={() => url.set({ collection: '' })}>Look everywhere</Button>;
  return (
    <Loaded query={query}>
      {({ items }) =>
        items.length === 0 ? (
          <Empty icon={SearchX} title="Nothing is like it yet" action={widen}>
            Only items that share its topics or its meaning are listed.
          </Empty>
        ) : (
          <ol
            aria-label="Results"
            className={clsx(
              'grid grid-cols-1 gap-3 transition-opacity',
              query.isPlaceholderData && 'opacity-60 delay-200',
            )}
          >
            {items.map((similar) => (
              <SimilarCard key={similar.item.id} similar={similar} liked={liked} />
            ))}
          </ol>
        )
      }
    </Loaded>
  );
}
