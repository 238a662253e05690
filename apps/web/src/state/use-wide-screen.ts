import { useSyncExternalStore } from 'react';

/** Tailwind's `xl`, from which an item's text and its side panel fit side by side. */
const wide = matchMedia('(min-width: 80rem)');

function subscribe(listener: () => void): () => void {
  wide.addEventListener('change', listener);
  return () => wide.removeEventListener('change', listener);
}

export function useWideScreen(): boolean {
  return useSyncExternalStore(subscribe, () => wide.matches);
}
