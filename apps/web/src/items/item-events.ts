import type { InfiniteData, Query } from '@tanstack/react-query';
import type { ItemEvent } from '#libs/contracts/activity';
import type { Item } from '#libs/contracts/items';
import { isUnfinished } from '#libs/contracts/unfinished';
import type { Output } from '#web/api/client';
import { queryClient } from '#web/api/queries';

/** A large batch sends many events a second. They are applied together, and one round of reads ends before the next. */
const GATHER_MS = 700;
/** A list scrolled further than this is only patched: reading it again would take one request for each page. */
const MAX_PAGES_TO_READ_AGAIN = 3;

const SHOW_PROGRESS = /^GET \/(queue|batches)/;
const SHOW_OUTCOMES =
  /^\w+ \/(items$|items\/:id\/similar|recommendations|collections|activity|feeds|search|conversations\/:id)/;

let gathered = new Map<string, ItemEvent>();
let isApplying = false;

export function noteItemEvent(event: ItemEvent): void {
  const wasAdded = gathered.get(event.id)?.change === 'added' && event.change === 'updated';
  gathered.set(event.id, wasAdded ? { ...event, change: 'added' } : event);
  if (!isApplying) void applyGathered();
}

/** Events are not replayed, so after a gap anything about items may be out of date. */
export function catchUp(): Promise<void> {
  return readAgain(
    (endpoint) => endpoint.startsWith('GET /items') || SHOW_PROGRESS.test(endpoint) || SHOW_OUTCOMES.test(endpoint),
  );
}

async function applyGathered(): Promise<void> {
  isApplying = true;
  while (gathered.size > 0) {
    await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
    const events = gathered;
    gathered = new Map();
    patchLists(events);
    const hasOutcome = [...events.values()].some((event) => event.change !== 'updated' || !isUnfinished(event));
    await readAgain(
      (endpoint, id) => events.has(id) || SHOW_PROGRESS.test(endpoint) || (hasOutcome && SHOW_OUTCOMES.test(endpoint)),
    );
  }
  isApplying = false;
}

function patchLists(events: Map<string, ItemEvent>): void {
  const patch = (item: Item): Item[] => {
    const event = events.get(item.id);
    if (!event) return [item];
    const { change, ...state } = event;
    return change === 'removed' ? [] : [{ ...item, ...state, error: state.status === 'failed' ? item.error : null }];
  };
  queryClient.setQueriesData<InfiniteData<Output<'GET /items'>>>(
    { queryKey: ['GET /items'], type: 'active', predicate: ({ queryKey }) => queryKey.at(-1) === 'pages' },
    (list) => list && { ...list, pages: list.pages.map((page) => ({ ...page, items: page.items.flatMap(patch) })) },
  );
}

async function readAgain(isAffected: (endpoint: string, id: string) => boolean): Promise<void> {
  const predicate = ({ queryKey, state }: Query): boolean => {
    const [endpoint, input] = queryKey as [string, { params?: { id?: string } }?];
    const pageCount = (state.data as Partial<InfiniteData<unknown>> | undefined)?.pages?.length ?? 0;
    return pageCount <= MAX_PAGES_TO_READ_AGAIN && isAffected(endpoint, input?.params?.id ?? '');
  };
  // A first read that is under way is not restarted, and may hold what was true before the event.
  const firstReads = queryClient
    .getQueryCache()
    .findAll({ predicate, fetchStatus: 'fetching' })
    .filter(({ state }) => state.data === undefined);
  await queryClient.invalidateQueries({ predicate });
  await queryClient.invalidateQueries({ predicate: (query) => firstReads.includes(query) });
}
