import { setTimeout as sleep } from 'node:timers/promises';
import type { ApiClient } from '#libs/contracts/client';
import { type Item, itemRoutes, type Stage } from '#libs/contracts/items';
import { clock } from '#libs/contracts/place';
import { isUnfinished } from '#libs/contracts/unfinished';
import { counted, printable, style } from './print.js';
import { ProgressBar } from './progress.js';

const POLL_INTERVAL_MS = 500;
/** Items finish roughly in order, so only the first few are asked after. */
const WATCHED_AT_ONCE = 3;
const DOING: Record<Stage, string> = {
  download: 'downloading',
  extract: 'reading',
  transcribe: 'transcribing',
  index: 'indexing',
};

export function describeItem(item: Item): string {
  const title = printable(item.title);
  if (item.status === 'failed')
    return `${style('red', '✗')} ${title}: ${printable(item.error?.message ?? '')} (${item.error?.code})`;
  const size = item.durationSeconds ? clock(item.durationSeconds) : item.pageCount && counted(item.pageCount, 'page');
  const mark = item.status === 'ready' ? style('green', '✓') : `[${item.status}]`;
  const warnings = item.warnings.map((warning) => `\n  ${style('yellow', warning)}`).join('');
  return `${mark} ${title}${size ? ` (${size})` : ''}  ${style('dim', item.id)}${warnings}`;
}

/** Shows progress until every item has ended, calling `onEnd` for each. Returns the items as they ended, in order. */
export async function watchItems(api: ApiClient, items: Item[], onEnd: (item: Item) => void): Promise<Item[]> {
  const latest = new Map(items.map((item) => [item.id, item]));
  const pending = new Set(latest.keys());
  const bar = new ProgressBar();
  try {
    while (pending.size > 0) {
      const watched = await Promise.all(
        [...pending].slice(0, WATCHED_AT_ONCE).map((id) => api.call(itemRoutes.get, { params: { id } })),
      );
      for (const item of watched) latest.set(item.id, item);
      for (const item of watched.filter((each) => !isUnfinished(each))) {
        pending.delete(item.id);
        bar.hide();
        onEnd(item);
      }
      const current = watched.find(({ status }) => status === 'processing') ?? watched.find(isUnfinished);
      if (!current) continue;
      const done = [...latest.values()].reduce((sum, item) => sum + (isUnfinished(item) ? item.progress : 1), 0);
      const doing =
        current.status === 'processing' && current.stage ? DOING[current.stage] : (current.waitingFor ?? 'queued');
      bar.show(done / latest.size, `${latest.size - pending.size}/${latest.size}  ${doing}: ${current.title}`);
      if (watched.every(isUnfinished)) await sleep(POLL_INTERVAL_MS * watched.length);
    }
  } finally {
    bar.hide();
  }
  return items.map((item) => latest.get(item.id) ?? item);
}
