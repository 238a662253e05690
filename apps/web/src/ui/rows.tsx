import type { ReactNode } from 'react';

export function Rows({ children }: { children: ReactNode }): ReactNode {
  return <ul className="card divide-y">{children}</ul>;
}

interface RowProps {
  lead?: ReactNode;
  title: ReactNode;
  detail?: ReactNode;
  /** The row's controls. On a phone they drop below it if they need the room. */
  children?: ReactNode;
}

export function Row({ lead, title, detail, children }: RowProps): ReactNode {
  return (
    <li className="flex min-h-16 flex-wrap items-center gap-x-3 gap-y-2 px-4 py-3">
      {lead}
      <div className="min-w-0 grow basis-36">
        <div className="flex flex-wrap items-center gap-x-2 font-medium wrap-anywhere">{title}</div>
        {detail && <div className="text-[0.8125rem] text-muted">{detail}</div>}
      </div>
      {children && <div className="flex items-center gap-2">{children}</div>}
    </li>
  );
}

/** A table that scrolls sideways within its card when the screen is narrow. */
export function Table({
  label,
  columns,
  children,
}: {
  label: string;
  columns: string[];
  children: ReactNode;
}): ReactNode {
  return (
    <div role="region" aria-label={label} tabIndex={0} className="card overflow-x-auto">
      <table className="data-table">
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}
