import type { Location } from '../contracts/location.js';

/** The stretch of a passage's text, in UTF-16 offsets, that came from one segment. */
export interface Span extends Location {
  from: number;
  to: number;
}

/** What is indexed. An item's passages do not overlap, and together hold all of its text, in order. */
export interface Passage extends Location {
  text: string;
  spans: Span[];
}
