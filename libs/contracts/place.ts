import type { Location } from './location.js';

/** A time as a player shows it: 1:05, or 1:01:05. */
export function clock(seconds: number): string {
  const [hours, minutes, rest] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, Math.floor(seconds) % 60];
  const padded = (value: number): string => String(value).padStart(2, '0');
  return hours > 0 ? `${hours}:${padded(minutes)}:${padded(rest)}` : `${minutes}:${padded(rest)}`;
}

/** A location in words: its time, its page or its section. */
export function placeOf({ start, page, section }: Location): string | undefined {
  if (start !== undefined) return clock(start);
  return page === undefined ? section : `page ${page}`;
}

/** The page of the web app that plays that second, or opens at that page. */
export function itemLink(origin: string, itemId: string, { start, page }: Location = {}): string {
  const address = `${origin}/items/${itemId}`;
  if (start !== undefined) return `${address}?t=${Math.floor(start)}`;
  return page === undefined ? address : `${address}?page=${page}`;
}
