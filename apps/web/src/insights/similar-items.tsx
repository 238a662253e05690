import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { SimilarItem } from '#libs/contracts/insights';
import type { Item } from '#libs/contracts/items';
import { useApi } from '#web/api/queries';
import { ItemCover } from '#web/covers/cover';
import { itemFacts } from '#web/items/item-facts';
import { itemPath } from '#web/items/item-path';
import { similarPath } from '#web/similar/liked';
import { Loaded } from '#web/ui/states';

export function SimilarItems({ item }: { item: Item }): ReactNode {
  return (
    <Loaded query={useApi('GET /items/:id/similar', { params: { id: item.id } })} rows={2}>
      {({ items }) =>
        items.length === 0 ? (
          <p className="text-sm text-muted">Nothing else in the library is like it yet.</p>
        ) : (
          <>
            <ul>
              {items.map((similar) => (
                <Similar key={similar.item.id} {...similar} />
              ))}
            </ul>
            <Link to={similarPath([item.id])} className="link mt-2 inline-block text-sm">
              More like this
            </Link>
          </>
        )
      }
    </Loaded>
  );
}

function Similar({ item, sharedTopics }: SimilarItem): ReactNode {
  return (
    <li>
      <Link to={itemPath(item.id)} className="-mx-2 flex items-center gap-3 rounded-lg p-2 hover:bg-tint">
        <ItemCover item={item} className="size-11" />
        <span className="min-w-0">
          <span className="block truncate text-sm font-semibold">{item.title}</span>
          <span className="block truncate text-[0.8125rem] text-muted">
            {sharedTopics.length > 0 ? `Also on ${sharedTopics.join(', ')}` : itemFacts(item)}
          </span>
        </span>
      </Link>
    </li>
  );
}
