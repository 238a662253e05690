import type { BatchSummary } from '#libs/contracts/batches';
import { facts } from '#web/format/amounts';

export function batchOutcome({ total, ready, pending, failed, cancelled, removed }: BatchSummary): string {
  const some = (amount: number, what: string): string | false => amount > 0 && `${amount.toLocaleString()} ${what}`;
  return facts(
    `${ready.toLocaleString()} of ${total.toLocaleString()} ready`,
    some(pending, 'to go'),
    some(failed, 'failed'),
    some(cancelled, 'cancelled'),
    some(removed, 'deleted'),
  );
}
