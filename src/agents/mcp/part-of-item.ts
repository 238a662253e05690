import type { Segment } from '#libs/contracts/location';

export interface Part {
  start?: number;
  end?: number;
  page?: number;
  lastPage?: number;
  maxCharacters: number;
  /** How many characters of the part earlier calls have given. */
  offset: number;
}

function isWithin(segment: Segment, { start, end, page, lastPage = page }: Part): boolean {
  if (start !== undefined && (segment.end ?? segment.start ?? 0) <= start && segment.start !== start) return false;
  if (end !== undefined && (segment.start ?? 0) >= end) return false;
  if (page !== undefined && (segment.page ?? 1) < page) return false;
  return lastPage === undefined || (segment.page ?? 1) <= lastPage;
}

/** Whole segments up to the limit. Only one that is too long by itself is cut, and the next call goes on from there. */
export function partOfItem(all: Segment[], part: Part): { segments: Segment[]; nextOffset: number | null } {
  const segments: Segment[] = [];
  let position = 0;
  let room = part.maxCharacters;
  for (const segment of all.filter((candidate) => isWithin(candidate, part))) {
    const unread = segment.text.slice(Math.max(0, part.offset - position));
    position += segment.text.length;
    if (unread === '') continue;
    if (unread.length > room) {
      const text = segments.length === 0 ? unread.slice(0, room).replace(/[\ud800-\udbff]$/, '') : '';
      if (text) segments.push({ ...segment, text });
      return { segments, nextOffset: position - unread.length + text.length };
    }
    segments.push({ ...segment, text: unread });
    room -= unread.length;
  }
  return { segments, nextOffset: null };
}
