import type { UseQueryResult } from '@tanstack/react-query';
import type { Insights } from '#libs/contracts/insights';
import type { Item } from '#libs/contracts/items';
import { useApi } from '#web/api/queries';

export function useInsights(item: Item): UseQueryResult<Insights> {
  return useApi('GET /items/:id/insights', { params: { id: item.id } }, { enabled: item.status === 'ready' });
}
