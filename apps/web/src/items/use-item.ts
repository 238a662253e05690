import type { UseQueryResult } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import type { Item } from '#libs/contracts/items';
import { isUnfinished } from '#libs/contracts/unfinished';
import { refresh, useApi } from '#web/api/queries';

/** Visitors get no events, so an unfinished item is also asked after now and then. */
const POLL_MS = 5000;

export function useItem(id: string | undefined): UseQueryResult<Item> {
  const query = useApi(
    'GET /items/:id',
    { params: { id: id ?? '' } },
    {
      enabled: id !== undefined,
      refetchInterval: ({ state: { data, error } }) =>
        data && !error && (isUnfinished(data) || data.enriching) ? POLL_MS : false,
    },
  );
  const isEnriching = query.data?.enriching ?? false;
  const wasEnriching = useRef(false);
  useEffect(() => {
    if (wasEnriching.current && !isEnriching) void refresh('/items/:id/insights', '/items/:id/mentions');
    wasEnriching.current = isEnriching;
  }, [isEnriching]);
  return query;
}
