import { CloudAlert, type LucideIcon, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { ApiError } from '#libs/contracts/client';
import type { Pages } from '#web/api/queries';
import { Button } from './button.js';

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, action, children }: EmptyProps): ReactNode {
  return (
    <div className="mx-auto flex max-w-md flex-col items-center px-4 py-12 text-center [main>&]:pt-[20vh]">
      <span className="grid size-12 place-items-center rounded-xl rounded-tr-3xl bg-tint text-link">
        <Icon className="size-5" />
      </span>
      <h2 className="mt-4 max-w-full text-lg">{title}</h2>
      {children && <p className="mt-1 max-w-full text-sm text-muted">{children}</p>}
      {action && <div className="mt-5 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

export function Failure({ error, onRetry }: { error: Error; onRetry: () => void }): ReactNode {
  const problem = error instanceof ApiError ? error : undefined;
  if (problem?.status === 404) {
    return (
      <Empty icon={SearchX} title="This is not here">
        It may have been deleted, or it belongs to another workspace.
      </Empty>
    );
  }
  return (
    <div role="alert">
      <Empty icon={CloudAlert} title="This could not be loaded" action={<Button onClick={onRetry}>Try again</Button>}>
        {error.message}
        {problem?.traceId && problem.status >= 500 && (
          <span className="mt-2 block font-mono text-xs">Trace {problem.traceId}</span>
        )}
      </Empty>
    </div>
  );
}

/** It appears only after a moment, so that a quick answer does not flash. */
export function Skeleton({ rows = 4 }: { rows?: number }): ReactNode {
  return (
    <div
      role="status"
      aria-label="Loading"
      className="grid gap-6 py-5 transition delay-150 duration-300 starting:opacity-0"
    >
      {Array.from({ length: rows }, (_, row) => (
        <div key={row} className="grid animate-pulse gap-2.5">
          <div className="h-3.5 w-2/5 rounded-full bg-line" />
          <div className="h-3 w-4/5 rounded-full bg-tint" />
        </div>
      ))}
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => Promise<unknown> };
  rows?: number;
  children: (data: Data) => ReactNode;
}

/** The loading and error states of a query. What was loaded stays on show while the server is away. */
export function Loaded<Data>({ query, rows, children }: LoadedProps<Data>): ReactNode {
  const isGone = query.error instanceof ApiError && query.error.status === 404;
  if (query.data !== undefined && !isGone) return children(query.data);
  return query.error ? <Failure error={query.error} onRetry={() => void query.refetch()} /> : <Skeleton rows={rows} />;
}

export function ShowMore({ pages }: { pages: Pages<unknown> }): ReactNode {
  if (!pages.hasNextPage) return null;
  return (
    <div className="mt-4 text-center">
      <Button small busy={pages.isFetchingNextPage} onClick={() => void pages.fetchNextPage()}>
        Show more
      </Button>
    </div>
  );
}
