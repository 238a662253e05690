import type { UseQueryResult } from '@tanstack/react-query';
import type { Item } from '#libs/contracts/items';
import { isUnfinished } from '#libs/contracts/unfinished';
import { useApi } from '#web/api/queries';

/** Visitors get no events, so an unfinished item is also asked after now and then. */
const POLL_MS = 5000;

export function useItem(id: string | undefined): UseQueryResult<Item> {
  return useApi(
    'GET /items/:id',
    { params: { id: id ?? '' } },
    {
      enabled: id !== undefined,
      refetchInterval: ({ state }) => (state.data && !state.error && isUnfinished(state.data) ? POLL_MS : false),
    },
  );
}
