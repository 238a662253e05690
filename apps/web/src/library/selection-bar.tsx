import { Ban, Blend, FolderInput, type LucideIcon, RotateCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { isUnfinished } from '#libs/contracts/unfinished';
import { useAction } from '#web/api/use-action';
import { count } from '#web/format/amounts';
import { cancelItems, isStopped, retryItems } from '#web/items/item-actions';
import { DeleteItemsDialog, MoveItemsDialog } from '#web/items/item-dialogs';
import { useMay } from '#web/session/viewer';
import { MAX_LIKED, similarPath } from '#web/similar/liked';
import { Button } from '#web/ui/button';
import { showDialog } from '#web/ui/dialog';
import type { Selection } from './use-selection.js';

export function SelectionBar({ selection, total }: { selection?: Selection; total: number }): ReactNode {
  const selected = selection?.items.length ?? 0;
  return (
    <div
      data-sticks
      className="sticky top-(--top-bar) z-20 mt-2 flex h-12 items-center gap-3 border-b bg-paper text-[0.8125rem] text-muted max-sm:-mx-4 max-sm:px-4 sm:gap-4 sm:px-3"
    >
      {selection && (
        <input
          type="checkbox"
          aria-label="Select all"
          className="size-4 shrink-0"
          checked={selected > 0}
          disabled={selection.isSelectingAll}
          ref={(box) => {
            if (box) box.indeterminate = selected > 0 && selected < total;
          }}
          onChange={selected > 0 ? selection.clear : selection.selectAll}
        />
      )}
      <p role="status" className="grow">
        {selected > 0 ? `${selected.toLocaleString()} selected` : count(total, 'item')}
      </p>
      {selection && selected > 0 && <BulkActions selection={selection} />}
    </div>
  );
}

function BulkActions({ selection: { items, clear } }: { selection: Selection }): ReactNode {
  const navigate = useNavigate();
  const mayFindSimilar = items.length <= MAX_LIKED && items.every(({ status }) => status === 'ready');
  const retry = useAction(() => retryItems(items.filter(isStopped)).then(clear));
  const cancel = useAction(() => cancelItems(items.filter(isUnfinished)).then(clear));
  const action = (label: string, icon: LucideIcon, onClick: () => void, busy = false): ReactNode => (
    <Button small icon={icon} busy={busy} onClick={onClick}>
      <span className="max-sm:sr-only">{label}</span>
    </Button>
  );
  return (
    <div className="flex gap-1.5 text-ink">
      {items.some(isStopped) && action('Retry', RotateCw, () => retry.mutate(), retry.isPending)}
      {items.some(isUnfinished) && action('Cancel', Ban, () => cancel.mutate(), cancel.isPending)}
      {mayFindSimilar && action('Find similar', Blend, () => void navigate(similarPath(items.map(({ id }) => id))))}
      {action('Move', FolderInput, () => showDialog(<MoveItemsDialog items={items} onDone={clear} />))}
      {useMay()('delete') &&
        action('Delete', Trash2, () => showDialog(<DeleteItemsDialog items={items} onDone={clear} />))}
    </div>
  );
}
