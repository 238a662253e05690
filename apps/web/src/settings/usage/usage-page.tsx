import { keepPreviousData } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import type { Allowance, ModelDayUsage } from '#libs/contracts/usage';
import { useApi } from '#web/api/queries';
import { facts } from '#web/format/amounts';
import { date } from '#web/format/time';
import { useUrlState } from '#web/state/use-url-state';
import { Chips } from '#web/ui/chips';
import { Select } from '#web/ui/fields';
import { Section } from '#web/ui/page';
import { Progress } from '#web/ui/progress';
import { Table } from '#web/ui/rows';
import { Loaded } from '#web/ui/states';
import { dollars, LIMIT_LABELS, MEASURES, sum, whole } from './measures.js';
import { UsageChart } from './usage-chart.js';

const PERIODS = ['7', '30', '90'] as const;

/** The current workspace's usage or, for the operator, that of the workspace in the address. */
export function UsagePage(): ReactNode {
  const url = useUrlState();
  const { workspaceId } = useParams();
  const days = url.oneOf('days', PERIODS) ?? '30';
  const measure = MEASURES.find(({ name }) => name === url.get('measure')) ?? MEASURES[0];
  const query = useApi(
    workspaceId ? 'GET /operator/workspaces/:id/usage' : 'GET /usage',
    { params: { id: workspaceId ?? '' }, query: { days } },
    { placeholderData: keepPreviousData, staleTime: 0 },
  );
  const period = (
    <Select
      aria-label="Period"
      choices={PERIODS.map((length) => [length, `Last ${length} days`])}
      value={days}
      onChange={(event) => url.set({ days: event.target.value })}
    />
  );

  return (
    <Loaded query={query}>
      {(usage) => (
        <>
          <Section
            title={facts(url.get('name'), 'This month')}
            description={
              usage.plan
                ? `On the plan “${usage.plan}”. The month's counts start again on ${date(usage.resetsAt)}.`
                : 'There is no plan, and so no limit.'
            }
          >
            <Allowances {...usage} />
          </Section>
          <Section title="By day" actions={period}>
            <div className="grid grid-cols-1 gap-3">
              <Chips
                label="What to chart"
                choices={MEASURES.map(({ name, label }) => [name, label])}
                value={measure.name}
                onChange={(name) => url.set({ measure: name })}
              />
              <UsageChart usage={usage} measure={measure} />
            </div>
          </Section>
          <Section title="By model">
            {usage.models.length > 0 ? (
              <Models models={usage.models} />
            ) : (
              <p className="text-sm text-muted">No model was called in this period.</p>
            )}
          </Section>
        </>
      )}
    </Loaded>
  );
}

function Allowances({ limits, used }: Allowance): ReactNode {
  return (
    <dl className="grid grid-cols-3 gap-2 sm:gap-3">
      {LIMIT_LABELS.map(([name, label]) => {
        const limit = limits[name];
        return (
          <div key={name} className="card p-3 sm:px-4">
            <dt className="text-xs text-muted sm:text-sm">{label}</dt>
            <dd className="mt-1">
              <span className="font-display text-2xl font-semibold tabular-nums">{whole(used[name])}</span>
              {limit !== null && <span className="text-sm text-muted"> of {whole(limit)}</span>}
              {limit !== null && (
                <Progress label={`${label} used`} share={limit > 0 ? used[name] / limit : 1} className="mt-2 mb-1" />
              )}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

function Models({ models }: { models: ModelDayUsage[] }): ReactNode {
  const groups = Map.groupBy(models, ({ provider, model, task }) => `${provider} ${model} ${task}`);
  return (
    <Table label="Usage by model" columns={['Model', 'Calls', 'Failed', 'Minutes', 'Tokens', 'Cost']}>
      {[...groups].map(([key, entries]) => (
        <tr key={key} className="tabular-nums">
          <td className="whitespace-nowrap">
            <span className="font-medium">{entries[0]?.model}</span>
            <span className="block text-xs text-muted">{facts(entries[0]?.provider, entries[0]?.task)}</span>
          </td>
          <td>{whole(sum(entries, ({ calls }) => calls))}</td>
          <td>{whole(sum(entries, ({ failedCalls }) => failedCalls))}</td>
          <td>{whole(sum(entries, ({ audioMinutes }) => audioMinutes))}</td>
          <td>{whole(sum(entries, ({ inputTokens, outputTokens }) => inputTokens + outputTokens))}</td>
          <td>
            {dollars(sum(entries, ({ costUsd }) => costUsd))}
            {entries.some(({ unpricedCalls }) => unpricedCalls > 0) && (
              <span className="block text-xs text-muted">Some calls have no known price</span>
            )}
          </td>
        </tr>
      ))}
    </Table>
  );
}
