import type { ReactNode } from 'react';
import type { Item, Stage } from '#libs/contracts/items';
import { percent } from '#web/format/amounts';
import { Badge } from '#web/ui/badge';
import { Progress } from '#web/ui/progress';

export const STAGE_LABELS: Record<Stage, string> = {
  download: 'Downloading',
  extract: 'Reading',
  transcribe: 'Transcribing',
  index: 'Indexing',
};

const STATUSES = {
  queued: { label: 'Queued', tone: 'plain' },
  processing: { label: 'Processing', tone: 'marked' },
  ready: { label: 'Ready', tone: 'good' },
  failed: { label: 'Failed', tone: 'bad' },
  cancelled: { label: 'Cancelled', tone: 'plain' },
  removed: { label: 'Deleted', tone: 'plain' },
} as const;

export function StatusBadge({ status }: { status: keyof typeof STATUSES }): ReactNode {
  return <Badge tone={STATUSES[status].tone}>{STATUSES[status].label}</Badge>;
}

export function ItemStatus({ item: { status, stage, progress, title } }: { item: Item }): ReactNode {
  if (status !== 'processing' || !stage) return <StatusBadge status={status} />;
  return (
    <div className="w-20 shrink-0 text-xs text-muted sm:w-36">
      <p className="mb-1.5 flex justify-between">
        {STAGE_LABELS[stage]}
        <span className="tabular-nums max-sm:hidden">{percent(progress)}</span>
      </p>
      <Progress label={`Progress of ${title}`} share={progress} />
    </div>
  );
}
