import type { ReactNode } from 'react';
import { count } from '#web/format/amounts';

/** What an import passed over, folded away, each with its reason. */
export function LeftOut({ what, entries }: { what: string; entries: [name: string, reason: string][] }): ReactNode {
  if (entries.length === 0) return null;
  return (
    <details className="text-sm">
      <summary className="font-medium">{count(entries.length, what)} left out</summary>
      <ul className="mt-2 grid gap-1 wrap-anywhere text-muted">
        {entries.map(([name, reason], index) => (
          <li key={index}>
            {name}: {reason}
          </li>
        ))}
      </ul>
    </details>
  );
}
