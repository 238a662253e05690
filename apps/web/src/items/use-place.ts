import { useMemo } from 'react';
import { useLocation } from 'react-router';
import { useUrlState } from '#web/state/use-url-state';
import type { Place } from './item-path.js';

/** The place that the address points to. It is a new object each time a link is followed, even the same link. */
export function usePlace(): Place {
  const url = useUrlState();
  const { followedAt } = (useLocation().state ?? {}) as { followedAt?: number };
  const [start, page, section, quote] = [url.number('t'), url.number('page'), url.get('section'), url.get('quote')];
  return useMemo(() => ({ start, page, section, quote, followedAt }), [start, page, section, quote, followedAt]);
}
