import type { ReactNode } from 'react';
import type { Item } from '#libs/contracts/items';
import { isUnfinished } from '#libs/contracts/unfinished';
import { useAction } from '#web/api/use-action';
import { percent } from '#web/format/amounts';
import { useMay } from '#web/session/viewer';
import { Button } from '#web/ui/button';
import { Notice } from '#web/ui/notice';
import { Progress } from '#web/ui/progress';
import { cancelItems, isStopped, retryItems } from './item-actions.js';
import { STAGE_LABELS } from './item-status.js';

export function ItemNotices({ item }: { item: Item }): ReactNode {
  const mayWrite = useMay()('write');
  const retry = useAction(() => retryItems([item]));
  const cancel = useAction(() => cancelItems([item]));
  const doing = item.status === 'processing' && item.stage ? STAGE_LABELS[item.stage] : 'Waiting in the queue';
  return (
    <>
      {isUnfinished(item) && (
        <div className="card flex items-center gap-4 px-4 py-3">
          <div className="min-w-0 grow">
            <p className="mb-2 flex justify-between gap-3 text-sm font-medium">
              {item.waitingFor ?? doing}
              <span className="text-muted tabular-nums">{percent(item.progress)}</span>
            </p>
            <Progress label="Progress" share={item.progress} />
          </div>
          {mayWrite && (
            <Button small busy={cancel.isPending} onClick={() => cancel.mutate()}>
              Cancel
            </Button>
          )}
        </div>
      )}
      {isStopped(item) && (
        <Notice
          tone={item.error ? 'error' : 'info'}
          action={
            mayWrite && (
              <Button small busy={retry.isPending} onClick={() => retry.mutate()}>
                Retry
              </Button>
            )
          }
        >
          {item.error?.message ?? 'Processing was cancelled. A retry goes on from where it stopped.'}
        </Notice>
      )}
      {item.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
    </>
  );
}
