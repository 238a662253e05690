import { Ban, CircleCheck, Download, RotateCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate, useParams } from 'react-router';
import type { Batch } from '#libs/contracts/batches';
import { apiUrl, call } from '#web/api/client';
import { refresh, useApi } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { facts } from '#web/format/amounts';
import { dateAndTime } from '#web/format/time';
import { useMay } from '#web/session/viewer';
import { useUrlState } from '#web/state/use-url-state';
import { Button } from '#web/ui/button';
import { Chips } from '#web/ui/chips';
import { FormDialog, showDialog } from '#web/ui/dialog';
import { LeftOut } from '#web/ui/left-out';
import { MenuItem, MenuLink, MoreMenu } from '#web/ui/menu';
import { Page, PageHeader } from '#web/ui/page';
import { Progress } from '#web/ui/progress';
import { Empty, Loaded } from '#web/ui/states';
import { batchOutcome } from './batch-outcome.js';
import { BatchRows } from './batch-rows.js';

/** A row that fails before it is an item sends no event. */
const POLL_MS = 2000;

export function BatchPage(): ReactNode {
  const { id = '' } = useParams();
  const query = useApi(
    'GET /batches/:id',
    { params: { id } },
    { refetchInterval: ({ state }) => (state.data?.status === 'processing' ? POLL_MS : false) },
  );
  return (
    <Page narrow>
      <Loaded query={query}>{(batch) => <BatchView batch={batch} />}</Loaded>
    </Page>
  );
}

function BatchView({ batch }: { batch: Batch }): ReactNode {
  const url = useUrlState();
  const shown = url.oneOf('rows', ['failed']) ?? '';
  const rows = shown ? batch.rows.filter(({ status }) => status === shown) : batch.rows;
  return (
    <>
      <PageHeader
        title={batch.name}
        description={facts('Batch', dateAndTime(batch.createdAt))}
        actions={<BatchActions batch={batch} />}
      />
      <div className="card mb-6 grid gap-3 p-5">
        <p role="status" className="flex flex-wrap justify-between gap-x-4">
          <span className="font-semibold">{batch.status === 'finished' ? 'Finished' : 'Processing'}</span>
          <span className="text-muted">{batchOutcome(batch)}</span>
        </p>
        {batch.status === 'processing' ? (
          <Progress label="Progress of the batch" share={batch.progress} />
        ) : (
          <OutcomeBar batch={batch} />
        )}
      </div>
      <Chips
        label="Rows to show"
        choices={[
          ['', 'All rows'],
          ['failed', 'Failed'],
        ]}
        value={shown}
        onChange={(rows) => url.set({ rows })}
      />
      {rows.length > 0 ? <BatchRows rows={rows} /> : <Empty icon={CircleCheck} title="No row has failed" />}
      <div className="mt-6 empty:hidden">
        <LeftOut what="file" entries={batch.skipped.map(({ file, reason }) => [file, reason])} />
      </div>
    </>
  );
}

function OutcomeBar({ batch: { ready, failed, total } }: { batch: Batch }): ReactNode {
  return (
    <div aria-hidden className="flex h-1.5 overflow-hidden rounded-full bg-line">
      <span className="bg-link" style={{ width: `${(100 * ready) / total}%` }} />
      <span className="bg-danger" style={{ width: `${(100 * failed) / total}%` }} />
    </div>
  );
}

function BatchActions({ batch }: { batch: Batch }): ReactNode {
  const may = useMay();
  const navigate = useNavigate();
  const params = { id: batch.id };
  const retry = useAction(() => call('POST /batches/:id/retry', { params }).then(() => refresh('/batches', '/items')));
  const cancel = useAction(() =>
    call('POST /batches/:id/cancel', { params }).then(() => refresh('/batches', '/items')),
  );
  const remove = async (): Promise<void> => {
    await call('DELETE /batches/:id', { params });
    await navigate('/activity');
    await refresh('/batches');
  };
  const confirmRemoval = (
    <FormDialog
      danger
      title="Delete this batch's record?"
      description="Its items stay in the library. Rows that are not items yet are dropped."
      submitLabel="Delete record"
      onSubmit={remove}
    />
  );
  return (
    <>
      {may('write') && batch.failed + batch.cancelled > 0 && (
        <Button icon={RotateCw} busy={retry.isPending} onClick={() => retry.mutate()}>
          Retry failed rows
        </Button>
      )}
      {may('write') && batch.pending > 0 && (
        <Button icon={Ban} busy={cancel.isPending} onClick={() => cancel.mutate()}>
          Cancel the rest
        </Button>
      )}
      {(batch.failed > 0 || may('delete')) && (
        <MoreMenu label="Batch actions">
          {batch.failed > 0 && (
            <MenuLink download icon={Download} to={apiUrl('GET /batches/:id/failures', { params })}>
              Download failed rows as CSV
            </MenuLink>
          )}
          {may('delete') && (
            <MenuItem danger icon={Trash2} onClick={() => showDialog(confirmRemoval)}>
              Delete the record
            </MenuItem>
          )}
        </MoreMenu>
      )}
    </>
  );
}
