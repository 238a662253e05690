import { FolderOpen, Globe, MessageCircleQuestion, Pencil, Plus, Rss, Search, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import type { Collection } from '#libs/contracts/collections';
import type { Feed } from '#libs/contracts/feeds';
import { useApi } from '#web/api/queries';
import { CollectionCover } from '#web/covers/cover';
import { count } from '#web/format/amounts';
import { ItemBrowser } from '#web/library/item-browser';
import { useMay } from '#web/session/viewer';
import { Badge } from '#web/ui/badge';
import { ButtonLink } from '#web/ui/button';
import { showDialog } from '#web/ui/dialog';
import { LongText } from '#web/ui/long-text';
import { MenuItem, MenuLink, MoreMenu } from '#web/ui/menu';
import { Page, PageTitle } from '#web/ui/page';
import { Empty, Loaded } from '#web/ui/states';
import { CollectionDialog, DeleteCollectionDialog, ShareDialog } from './collection-dialogs.js';
import { useCollection } from './use-collections.js';

export function CollectionPage(): ReactNode {
  const { id = '' } = useParams();
  const query = useApi('GET /collections/:id', { params: { id } }, { placeholderData: useCollection(id) });
  const may = useMay();
  const feed = useApi('GET /feeds', { query: { collectionId: id } }, { enabled: may('read') }).data?.feeds[0];
  const addLink = feed ? (
    <ButtonLink tone="primary" icon={Rss} to={`/feeds/${feed.id}`}>
      Pick episodes
    </ButtonLink>
  ) : (
    <ButtonLink tone="primary" icon={Plus} to={`/add?collection=${id}`}>
      Add to it
    </ButtonLink>
  );
  return (
    <Page>
      <Loaded query={query}>
        {(collection) => (
          <>
            <CollectionHeader collection={collection} feed={feed} />
            <ItemBrowser
              key={id}
              collectionId={id}
              whenEmpty={<Empty icon={FolderOpen} title="This collection is empty" action={may('write') && addLink} />}
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function CollectionHeader({ collection, feed }: { collection: Collection; feed?: Feed }): ReactNode {
  const { id, name, description, itemCount, isPublic } = collection;
  const may = useMay();
  return (
    <header className="mb-8 grid grid-cols-[auto_minmax(0,1fr)] items-center gap-x-4 gap-y-4 sm:gap-x-7">
      <PageTitle>{name}</PageTitle>
      <CollectionCover collection={collection} className="size-24 self-start sm:row-span-2 sm:size-40" />
      <div className="sm:self-end">
        <h1 dir="auto" className="text-2xl leading-tight sm:text-4xl">
          {name}
        </h1>
        <p className="mt-1.5 flex items-center gap-2 text-sm text-muted">
          {count(itemCount, 'item')}
          {isPublic && (
            <Badge tone="good" icon={Globe}>
              Public
            </Badge>
          )}
        </p>
      </div>
      <div className="grid gap-4 self-start max-sm:col-span-2">
        {description && <LongText text={description} />}
        <div className="flex flex-wrap gap-2">
          <ButtonLink tone="primary" icon={MessageCircleQuestion} to={`/ask?collection=${id}`}>
            Ask
          </ButtonLink>
          <ButtonLink icon={Search} to={`/search?collection=${id}`}>
            Search
          </ButtonLink>
          {feed && (
            <ButtonLink icon={Rss} to={`/feeds/${feed.id}`}>
              Feed
            </ButtonLink>
          )}
          {may('write') && (
            <MoreMenu label="Collection actions">
              <MenuLink icon={Plus} to={`/add?collection=${id}`}>
                Add to this collection
              </MenuLink>
              <MenuItem icon={Pencil} onClick={() => showDialog(<CollectionDialog collection={collection} />)}>
                Edit
              </MenuItem>
              {may('admin') && (
                <MenuItem icon={Globe} onClick={() => showDialog(<ShareDialog id={id} />)}>
                  Share with listeners
                </MenuItem>
              )}
              {may('delete') && (
                <MenuItem
                  danger
                  icon={Trash2}
                  onClick={() => showDialog(<DeleteCollectionDialog collection={collection} />)}
                >
                  Delete
                </MenuItem>
              )}
            </MoreMenu>
          )}
        </div>
      </div>
    </header>
  );
}
