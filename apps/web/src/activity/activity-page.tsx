import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useApi, usePages } from '#web/api/queries';
import { batchOutcome } from '#web/batches/batch-outcome';
import { count, facts } from '#web/format/amounts';
import { date } from '#web/format/time';
import { STAGE_LABELS } from '#web/items/item-status';
import { Page, PageHeader, Section } from '#web/ui/page';
import { Progress } from '#web/ui/progress';
import { Row, Rows } from '#web/ui/rows';
import { Loaded, ShowMore } from '#web/ui/states';
import { Timeline } from './timeline.js';

export function ActivityPage(): ReactNode {
  return (
    <Page narrow>
      <PageHeader title="Activity" />
      <Queue />
      <Batches />
      <Timeline />
    </Page>
  );
}

function Queue(): ReactNode {
  return (
    <section aria-label="Queue">
      <Loaded query={useApi('GET /queue')} rows={1}>
        {({ stages }) => (
          <dl className="grid grid-cols-2 gap-3 sm:grid-cols-4">
            {stages.map(({ stage, processing, queued }) => (
              <div key={stage} className="card px-4 py-3">
                <dt className="flex items-center justify-between text-sm text-muted">
                  {STAGE_LABELS[stage]}
                  {processing > 0 && <span className="size-2 animate-pulse rounded-full bg-ear" />}
                </dt>
                <dd className="mt-0.5">
                  <span className="block font-display text-xl font-semibold tabular-nums">
                    {processing > 0 ? count(processing, 'item') : 'Idle'}
                  </span>
                  <span className="text-[0.8125rem] text-muted">
                    {queued > 0 ? queued.toLocaleString() : 'None'} waiting
                  </span>
                </dd>
              </div>
            ))}
          </dl>
        )}
      </Loaded>
    </section>
  );
}

function Batches(): ReactNode {
  const pages = usePages('GET /batches', { query: { limit: 3 } });
  const batches = pages.data?.pages.flatMap((page) => page.batches) ?? [];
  if (batches.length === 0) return null;
  return (
    <Section title="Batches">
      <Rows>
        {batches.map((batch) => (
          <Row
            key={batch.id}
            title={
              <Link to={`/batches/${batch.id}`} className="hover:underline">
                {batch.name}
              </Link>
            }
            detail={facts(date(batch.createdAt), batchOutcome(batch))}
          >
            {batch.status === 'processing' && (
              <Progress label={`Progress of ${batch.name}`} share={batch.progress} className="w-24" />
            )}
          </Row>
        ))}
      </Rows>
      <ShowMore pages={pages} />
    </Section>
  );
}
