import { ApiError } from '#libs/contracts/client';
import type { Item } from '#libs/contracts/items';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';

const REQUESTS_AT_ONCE = 4;
const RATE_LIMIT_PAUSE_MS = 10_000;

type Action = (params: { id: string }) => Promise<unknown>;

export function isStopped({ status }: Item): boolean {
  return status === 'failed' || status === 'cancelled';
}

/** Thousands of items outrun the rate limit, which is a reason to wait and not to stop. */
async function patiently(action: Action, item: Item): Promise<void> {
  try {
    await action({ id: item.id });
  } catch (error) {
    if (!(error instanceof ApiError && error.code === 'rate_limited')) throw error;
    await new Promise((resolve) => setTimeout(resolve, RATE_LIMIT_PAUSE_MS));
    await patiently(action, item);
  }
}

/** A failure stops the rest, and says how far it got. An item that is already gone needs nothing more. */
async function forEach(items: Item[], action: Action): Promise<void> {
  const waiting = items.toReversed();
  let done = 0;
  let failure: Error | undefined;
  const work = async (): Promise<void> => {
    for (let item = waiting.pop(); item && !failure; item = waiting.pop()) {
      try {
        await patiently(action, item);
        done += 1;
      } catch (error) {
        if (!(error instanceof ApiError && error.status === 404 && items.length > 1)) failure = error as Error;
      }
    }
  };
  await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, work));
  void refresh('/items', '/collections', '/feeds');
  if (failure)
    throw items.length > 1 ? new Error(`Stopped after ${done} of ${items.length}. ${failure.message}`) : failure;
}

export function retryItems(items: Item[], fromStart = false): Promise<void> {
  return forEach(items, (params) => call('POST /items/:id/retry', { params, body: { fromStart } }));
}

export function cancelItems(items: Item[]): Promise<void> {
  return forEach(items, (params) => call('POST /items/:id/cancel', { params }));
}

export function moveItems(items: Item[], collectionId: string): Promise<void> {
  return forEach(items, (params) => call('PATCH /items/:id', { params, body: { collectionId } }));
}

export function deleteItems(items: Item[]): Promise<void> {
  return forEach(items, (params) => call('DELETE /items/:id', { params }));
}
