import { Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty } from '#web/ui/states';

export function NotReady(): ReactNode {
  return (
    <Empty icon={Hourglass} title="Not ready yet">
      This fills in once the item has been processed.
    </Empty>
  );
}
