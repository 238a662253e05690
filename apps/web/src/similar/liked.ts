import { useUrlState } from '#web/state/use-url-state';

/** As many as `POST /recommendations` takes. */
export const MAX_LIKED = 20;

export function similarPath(likedIds: string[]): string {
  return `/similar?like=${likedIds.join(',')}`;
}

export interface Liked {
  ids: string[];
  isFull: boolean;
  add: (id: string) => void;
  remove: (id: string) => void;
}

/** The items that the address names as liked. */
export function useLiked(): Liked {
  const url = useUrlState();
  const ids = [...new Set(url.get('like')?.split(',').filter(Boolean))].slice(0, MAX_LIKED);
  return {
    ids,
    isFull: ids.length === MAX_LIKED,
    add: (id) => url.set({ like: [...ids, id].join(',') }),
    remove: (id) => url.set({ like: ids.filter((other) => other !== id).join(',') }),
  };
}
