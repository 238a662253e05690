/** A stretch of text in UTF-16 offsets; `to` is exclusive. */
export interface Range {
  from: number;
  to: number;
}

const SPACE = /\s/;

/** The range without the white space at its ends. It is empty if there was nothing else. */
export function trimRange(text: string, { from, to }: Range): Range {
  while (from < to && SPACE.test(text.charAt(from))) from++;
  while (to > from && SPACE.test(text.charAt(to - 1))) to--;
  return { from, to };
}

/** The index of the first range that ends after the offset, among ranges in order; their number if none does. */
export function firstEndingAfter(ranges: readonly Range[], offset: number): number {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ranges[middle]!.to > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Those of the ranges, which must be in order, that share some text with `within`. */
export function overlapping<T extends Range>(ranges: readonly T[], within: Range): T[] {
  const first = firstEndingAfter(ranges, within.from);
  let end = first;
  while (end < ranges.length && ranges[end]!.from < within.to) end++;
  return ranges.slice(first, end);
}
