import type { Item } from '#libs/contracts/items';
import { count, facts } from '#web/format/amounts';
import { date, duration } from '#web/format/time';

export function itemFacts({ durationSeconds, pageCount, publishedAt, createdAt }: Item): string {
  return facts(
    date(publishedAt ?? createdAt),
    durationSeconds !== null && duration(durationSeconds),
    pageCount !== null && count(pageCount, 'page'),
  );
}
