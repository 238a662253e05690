import type { Location } from '#libs/contracts/location';

/** Enough to find and mark a few sentences, and short enough for any proxy in any script. */
const MAX_QUOTE_LENGTH = 400;

/** A place in an item. The words say where, in a text that has no times. */
export type Place = Location & { quote?: string };

export function itemPath(id: string, { start, page, section, quote }: Place = {}): string {
  const search = new URLSearchParams();
  if (start !== undefined) {
    search.set('t', String(Math.ceil(start * 100) / 100));
  } else {
    if (page !== undefined) search.set('page', String(page));
    if (quote) search.set('quote', quote.slice(0, MAX_QUOTE_LENGTH));
    else if (section) search.set('section', section);
  }
  return search.size > 0 ? `/items/${id}?${search.toString()}` : `/items/${id}`;
}
