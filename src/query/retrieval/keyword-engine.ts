import type { Sought } from '#libs/search/highlight';
import type { Query } from '#libs/search/query';
import type { Scores } from '#libs/search/scores';
import type { Selection } from './selection.js';

export interface KeywordResults {
  /** Above 0, on any scale. */
  matches: Scores;
  /** About what a passage with every word of the query would score, whether or not there is one. */
  fullScore: number;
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
