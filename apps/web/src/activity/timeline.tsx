import clsx from 'clsx';
import { Activity, Ban, Check, Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { ActivityEntry } from '#libs/contracts/activity';
import { usePages } from '#web/api/queries';
import { useCollection } from '#web/collections/use-collections';
import { facts } from '#web/format/amounts';
import { dayName, timeOfDay } from '#web/format/time';
import { itemPath } from '#web/items/item-path';
import { useUrlState } from '#web/state/use-url-state';
import { Chips } from '#web/ui/chips';
import { Section } from '#web/ui/page';
import { Empty, Loaded, ShowMore } from '#web/ui/states';

const TYPES = {
  added: { label: 'Added', Icon: Plus, look: 'bg-line text-muted' },
  ready: { label: 'Finished', Icon: Check, look: 'bg-link text-paper' },
  failed: { label: 'Failed', Icon: X, look: 'bg-danger text-paper' },
  cancelled: { label: 'Cancelled', Icon: Ban, look: 'bg-line text-muted' },
};
const FILTERS = ['added', 'ready', 'failed'] as const;

export function Timeline(): ReactNode {
  const url = useUrlState();
  const type = url.oneOf('type', FILTERS);
  const pages = usePages('GET /activity', { query: { type } });
  const filter = (
    <Chips
      label="What to show"
      choices={[['', 'All'], ...FILTERS.map((name) => [name, TYPES[name].label] as const)]}
      value={type ?? ''}
      onChange={(name) => url.set({ type: name })}
    />
  );
  return (
    <Section title="Timeline" actions={filter}>
      <Loaded query={pages}>
        {(data) => {
          const days = Map.groupBy(
            data.pages.flatMap((page) => page.entries),
            ({ at }) => dayName(at),
          );
          if (days.size === 0)
            return (
              <Empty icon={Activity} title={type === 'failed' ? 'Nothing has failed' : 'Nothing has happened yet'} />
            );
          return [...days].map(([day, entries]) => (
            <div key={day} className="mt-5">
              <h3 className="eyebrow mb-3">{day}</h3>
              <ol>
                {entries.map((entry) => (
                  <Entry key={`${entry.type} ${entry.itemId} ${entry.at}`} entry={entry} />
                ))}
              </ol>
            </div>
          ));
        }}
      </Loaded>
      <ShowMore pages={pages} />
    </Section>
  );
}

function Entry({ entry: { type, at, itemId, collectionId, title, error } }: { entry: ActivityEntry }): ReactNode {
  const { label, Icon, look } = TYPES[type];
  const collection = useCollection(collectionId);
  return (
    <li className="relative flex gap-3.5 pb-4 before:absolute before:top-7 before:bottom-1 before:left-3 before:border-l before:border-line last:before:hidden">
      <span className={clsx('grid size-6 shrink-0 place-items-center rounded-full', look)}>
        <Icon className="size-3.5" />
      </span>
      <div className="min-w-0 grow">
        <Link to={itemPath(itemId)} className="block truncate font-semibold hover:underline">
          {title}
        </Link>
        <p className="truncate text-[0.8125rem] text-muted">{facts(label, collection?.name)}</p>
        {error && <p className="text-[0.8125rem] text-danger">{error.message}</p>}
      </div>
      <time dateTime={at} className="shrink-0 pt-0.5 text-[0.8125rem] text-muted tabular-nums">
        {timeOfDay(at)}
      </time>
    </li>
  );
}
