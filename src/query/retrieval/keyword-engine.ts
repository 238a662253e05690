import type { ScoredPassage } from '#libs/search/bm25';
import type { Sought } from '#libs/search/highlight';
import type { Query } from '#libs/search/query';
import type { Selection } from './selection.js';

export interface KeywordMatch extends ScoredPassage {
  /** Where a phrase ends, if that is in a later passage. */
  lastOrdinal?: number;
}

export interface KeywordResults {
  /** Best first, with scores above 0 on any scale. */
  matches: KeywordMatch[];
  /** The words as they are in the text, which may be other forms or spellings than were typed. */
  sought: Sought;
}

export abstract class KeywordEngine {
  /**
   * The selection's passages that hold every phrase of the query and nothing that it excludes; without a phrase, they
   * hold any of its words. The caller drops matches whose entry has since gone.
   */
  abstract search(selection: Selection, query: Query): Promise<KeywordResults>;
}
