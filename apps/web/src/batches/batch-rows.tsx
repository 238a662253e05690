import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { BatchRow } from '#libs/contracts/batches';
import { facts } from '#web/format/amounts';
import { itemPath } from '#web/items/item-path';
import { StatusBadge } from '#web/items/item-status';
import { useWindowList, WindowList } from '#web/ui/window-list';

export function BatchRows({ rows }: { rows: BatchRow[] }): ReactNode {
  const list = useWindowList({ count: rows.length, estimateSize: () => 66 });
  return (
    <div className="mt-2">
      <WindowList list={list} label="Rows">
        {(index) => rows[index] && <Result row={rows[index]} />}
      </WindowList>
    </div>
  );
}

function Result({ row }: { row: BatchRow }): ReactNode {
  const source = row.file ?? row.url;
  const name = row.title ?? source ?? `Row ${row.row}`;
  return (
    <div className="flex items-start gap-3 border-b py-3">
      <span className="min-w-6 pt-0.5 text-[0.8125rem] text-muted tabular-nums">{row.row}</span>
      <div className="min-w-0 grow">
        <p className="truncate font-semibold">
          {row.itemId && row.status !== 'removed' ? (
            <Link to={itemPath(row.itemId)} className="hover:underline">
              {name}
            </Link>
          ) : (
            name
          )}
        </p>
        <p className="truncate text-[0.8125rem] text-muted">
          {facts(
            source !== name && source,
            row.transcript && `with ${row.transcript}`,
            row.duplicate && 'Already in the library',
          )}
        </p>
        {row.error && <p className="text-[0.8125rem] text-danger">{row.error.message}</p>}
      </div>
      <StatusBadge status={row.status} />
    </div>
  );
}
