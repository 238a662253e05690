import { BookOpen, Hourglass, Text } from 'lucide-react';
import { lazy, type ReactNode, Suspense } from 'react';
import type { Item } from '#libs/contracts/items';
import { isUnfinished } from '#libs/contracts/unfinished';
import { useApi } from '#web/api/queries';
import { useUrlState } from '#web/state/use-url-state';
import { Button } from '#web/ui/button';
import { Empty, Loaded, Skeleton } from '#web/ui/states';
import { Reader } from './reader.js';

const PdfViewer = lazy(async () => ({ default: (await import('#web/pdf/pdf-viewer')).PdfViewer }));

export function ItemContent({ item }: { item: Item }): ReactNode {
  const url = useUrlState();
  if (item.mediaType !== 'application/pdf' || item.error) return <ItemText item={item} />;
  if (url.get('view') === 'text')
    return (
      <ItemText
        item={item}
        tools={
          <Button icon={BookOpen} onClick={() => url.set({ view: '', find: '' })}>
            Pages
          </Button>
        }
      />
    );
  return (
    <Suspense fallback={<Skeleton />}>
      <PdfViewer
        item={item}
        tools={
          item.status === 'ready' && (
            <Button icon={Text} onClick={() => url.set({ view: 'text' })}>
              Text
            </Button>
          )
        }
      />
    </Suspense>
  );
}

function ItemText({ item, tools }: { item: Item; tools?: ReactNode }): ReactNode {
  const content = useApi('GET /items/:id/content', { params: { id: item.id } });
  const empty = isUnfinished(item) ? (
    <Empty icon={Hourglass} title="The text is on its way">
      It appears here as it is read.
    </Empty>
  ) : (
    <Empty icon={Text} title="There is no text to show" />
  );
  return (
    <Loaded query={content} rows={6}>
      {({ segments }) => (segments.length > 0 ? <Reader item={item} segments={segments} tools={tools} /> : empty)}
    </Loaded>
  );
}
