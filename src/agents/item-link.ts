import type { Location } from '#libs/contracts/location';

/** The page of the web app that plays that second, or opens at that page. */
export function itemLink(origin: string, itemId: string, { start, page }: Location = {}): string {
  const address = `${origin}/items/${itemId}`;
  if (start !== undefined) return `${address}?t=${Math.floor(start)}`;
  return page === undefined ? address : `${address}?page=${page}`;
}
