import { CircleSlash, Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Item } from '#libs/contracts/items';
import { isStopped } from '#web/items/item-actions';
import { Empty } from '#web/ui/states';

export function NotReady({ item }: { item: Item }): ReactNode {
  return isStopped(item) ? (
    <Empty icon={CircleSlash} title="Not processed">
      This stays empty until a retry succeeds.
    </Empty>
  ) : (
    <Empty icon={Hourglass} title="Not ready yet">
      This fills in once the item has been processed.
    </Empty>
  );
}
