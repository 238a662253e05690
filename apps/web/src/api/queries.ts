import {
  type InfiniteData,
  keepPreviousData,
  QueryCache,
  QueryClient,
  useInfiniteQuery,
  type UseInfiniteQueryResult,
  useQuery,
  type UseQueryOptions,
  type UseQueryResult,
} from '@tanstack/react-query';
import { ApiError } from '#libs/contracts/client';
import type { PageInfo } from '#libs/contracts/fields';
import { call, type Input, type Output } from './client.js';
import { connection } from './connection.js';
import type { Endpoint } from './endpoints.js';

/** Every key in the cache starts with the name of the endpoint that was read. */
export const queryClient = new QueryClient({
  queryCache: new QueryCache({
    onError(error, query) {
      const isSignedOut = error instanceof ApiError && error.status === 401;
      if (isSignedOut && query.queryKey[0] !== 'GET /session') void refresh('/session');
    },
  }),
  defaultOptions: {
    // A server on this machine is there even when the browser says that it is offline.
    queries: { networkMode: 'always', staleTime: 30_000, retry: false },
    mutations: { networkMode: 'always' },
  },
});

connection.subscribe(() => {
  if (connection.state === 'online') void queryClient.invalidateQueries();
});

/** Reads again whatever came from these paths, or from paths below them. */
export function refresh(...paths: string[]): Promise<void> {
  return queryClient.invalidateQueries({
    predicate: ({ queryKey }) => paths.some((path) => String(queryKey[0]).startsWith(`GET ${path}`)),
  });
}

type Options<Data> = Pick<UseQueryOptions<Data>, 'enabled' | 'placeholderData' | 'refetchInterval' | 'staleTime'>;

export function useApi<Name extends Endpoint>(
  name: Name,
  input: Input<Name> = {},
  options: Options<Output<Name>> = {},
): UseQueryResult<Output<Name>> {
  return useQuery({ queryKey: [name, input], queryFn: ({ signal }) => call(name, { ...input, signal }), ...options });
}

type ListEndpoint = { [Name in Endpoint]: Output<Name> extends PageInfo ? Name : never }[Endpoint];
export type Pages<Page> = UseInfiniteQueryResult<InfiniteData<Page>>;

/** `pollEvery` gives the milliseconds after which a page is to be read again, if it is. */
export function usePages<Name extends ListEndpoint>(
  name: Name,
  input: Input<Name> = {},
  pollEvery: (page: Output<Name>) => number | false = () => false,
): Pages<Output<Name>> {
  return useInfiniteQuery({
    queryKey: [name, input, 'pages'],
    queryFn: ({ pageParam, signal }) =>
      call(name, { ...input, query: { ...input.query, cursor: pageParam }, signal } as Input<Name>),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => (page as PageInfo).nextCursor,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => state.data?.pages.map(pollEvery).find(Boolean) ?? false,
  });
}
