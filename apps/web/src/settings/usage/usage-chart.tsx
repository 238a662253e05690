import { type ReactNode, useState } from 'react';
import type { DayUsage, Usage } from '#libs/contracts/usage';
import { date } from '#web/format/time';
import { type Measure, sum } from './measures.js';

const COLOURS = ['light-dark(#17695b, #6fcdb7)', '#f0b429', '#d9583b', '#6a83d1', '#a770b8', '#8a9a94'];

interface Series {
  name: string;
  on: (day: DayUsage) => number;
}

function seriesOf({ models }: Usage, { label, ofDay, ofModel }: Measure): Series[] {
  if (!ofModel) return [{ name: label, on: ofDay }];
  const byModel = Map.groupBy(
    models.filter((entry) => ofModel(entry) > 0),
    ({ model }) => model,
  );
  return [...byModel].map(([name, entries]) => ({
    name,
    on: ({ day }) =>
      sum(
        entries.filter((entry) => entry.day === day),
        ofModel,
      ),
  }));
}

/** A bar for each day, stacked by model. */
export function UsageChart({ usage, measure }: { usage: Usage; measure: Measure }): ReactNode {
  const { days } = usage;
  const [pointedAt, setPointedAt] = useState<DayUsage>();
  const series = seriesOf(usage, measure);
  const totalOn = (day: DayUsage): number => sum(series, ({ on }) => on(day));
  const highest = Math.max(...days.map(totalOn));
  const counted = pointedAt ? [pointedAt] : days;
  const colourOf = (index: number): { background?: string } => ({ background: COLOURS[index % COLOURS.length] });

  return (
    <figure className="card p-5">
      <figcaption className="flex items-baseline gap-2">
        <span className="font-display text-3xl font-semibold tabular-nums">
          {measure.format(sum(counted, totalOn))}
        </span>
        <span className="text-sm text-muted">{pointedAt ? `on ${date(pointedAt.day)}` : `in ${days.length} days`}</span>
        {highest > 0 && <span className="ml-auto text-xs text-muted">Most in a day: {measure.format(highest)}</span>}
      </figcaption>
      <ol
        aria-label={`${measure.label} by day`}
        className="mt-4 flex h-44 border-y border-b-edge [border-top-style:dashed]"
        onPointerLeave={() => setPointedAt(undefined)}
      >
        {days.map((day) => (
          <li
            key={day.day}
            className="relative flex min-w-0 flex-1 flex-col-reverse items-center hover:bg-tint"
            onPointerEnter={() => setPointedAt(day)}
          >
            <span className="sr-only">
              {date(day.day)}: {measure.format(totalOn(day))}
            </span>
            {series.map(({ name, on }, index) => (
              <span
                key={name}
                className="w-3/4 max-w-12"
                style={{ height: `${(100 * on(day)) / (highest || 1)}%`, ...colourOf(index) }}
              />
            ))}
          </li>
        ))}
      </ol>
      <div className="mt-1.5 flex justify-between text-xs text-muted">
        {[days[0], days.at(-1)].map((day, index) => (
          <span key={index}>{day && date(day.day)}</span>
        ))}
      </div>
      {measure.ofModel && (
        <ul className="mt-3 flex flex-wrap gap-x-5 gap-y-1 text-[0.8125rem]">
          {series.map(({ name, on }, index) => (
            <li key={name} className="flex items-center gap-1.5">
              <span className="size-2.5 rounded-xs" style={colourOf(index)} />
              {name} <span className="text-muted tabular-nums">{measure.format(sum(counted, on))}</span>
            </li>
          ))}
        </ul>
      )}
    </figure>
  );
}
