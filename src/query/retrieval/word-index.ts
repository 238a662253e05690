import sql, { empty, join, type Sql } from 'sql-template-tag';
import { matchPhrase } from '#libs/search/phrases';
import { type Posting, readPostings } from '#libs/search/postings';
import { stem } from '#libs/text/stem';
import type { Database } from '#src/platform/database/database';

export interface Lexicon {
  id: number;
  language: string;
}

export interface IndexedWord {
  id: number;
  word: string;
  stem: string;
  language: string;
  /** In the whole workspace. */
  passageCount: number;
}

/** What one look into the index costs, in postings read in a row. Beyond it, reading them all and dropping some wins. */
const PROBE_COST = 8;
const MAX_PROBES = 2_000;

/** Reads the words and postings of some lexicons, and keeps to some entries if it is given any. */
export class WordIndex {
  constructor(
    private readonly database: Database,
    private readonly lexicons: readonly Lexicon[],
    private readonly entryIds: ReadonlySet<number> | undefined,
    /** Entries that are still being written. */
    private readonly hidden: ReadonlySet<number>,
  ) {}

  /** The same index, keeping to these of its entries. */
  within(entryIds: Iterable<number>): WordIndex {
    return new WordIndex(this.database, this.lexicons, new Set(entryIds), this.hidden);
  }

  find(words: readonly string[]): Promise<IndexedWord[]> {
    return this.findWhere([sql`word = ANY(${words}::text[])`]);
  }

  /** Every word that shares a stem with one of these, in its own language. See `isFormOf`. */
  async findForms(words: readonly string[]): Promise<IndexedWord[]> {
    const stems = new Set(this.lexicons.flatMap(({ language }) => words.map((word) => stem(word, language))));
    return stems.size > 0 ? this.findWhere([sql`stem = ANY(${[...stems]}::text[])`]) : [];
  }

  /** The words that meet any of the conditions, each of which may end in an order and a limit. */
  async findWhere(conditions: readonly Sql[]): Promise<IndexedWord[]> {
    if (conditions.length === 0) return [];
    const languages = new Map(this.lexicons.map(({ id, language }) => [id, language]));
    const selects = conditions.map(
      (condition) => sql`(
        SELECT id, word, stem, lexicon_id AS "lexiconId", passage_count AS "passageCount" FROM words
        WHERE lexicon_id = ANY(${[...languages.keys()]}::int[]) AND ${condition})`,
    );
    const rows = await this.database.query<IndexedWord & { lexiconId: number }>(join(selects, ' UNION '));
    return rows.map((row) => ({ ...row, language: languages.get(row.lexiconId)! }));
  }

  /** The postings of each word, by its id. */
  async read(words: readonly IndexedWord[]): Promise<Map<number, Posting[]>> {
    const { entryIds } = this;
    if (words.length === 0 || entryIds?.size === 0) return new Map();
    const ids = [...new Set(words.map(({ id }) => id))];
    const mostPostings = words.reduce((sum, { passageCount }) => sum + passageCount, 0);
    const probes = entryIds && entryIds.size <= MAX_PROBES && entryIds.size * ids.length * PROBE_COST < mostPostings;
    const rows = await this.database.query<{ id: number; data: Buffer | null }>(sql`
      SELECT id, (
        SELECT string_agg(data, '') FROM postings
        WHERE word_id = id ${probes ? sql`AND entry_id = ANY(${[...entryIds]}::int[])` : empty}
      ) AS data FROM unnest(${ids}::bigint[]) AS id`);
    const isWanted = (entryId: number): boolean => entryIds?.has(entryId) ?? !this.hidden.has(entryId);
    return new Map(rows.map(({ id, data }) => [id, data ? readPostings(data, isWanted) : []]));
  }

  async readAll(words: readonly IndexedWord[]): Promise<Posting[]> {
    return [...(await this.read(words)).values()].flat();
  }

  /** Where these atoms follow one another. The rarest is read first, and each narrows the items for the next. */
  async readPhrase(atoms: readonly string[]): Promise<Posting[]> {
    const words = await this.find(atoms);
    const rarestFirst = [...new Set(atoms)]
      .map((atom) => ({ atom, spellings: words.filter(({ word }) => word === atom) }))
      .sort((a, b) => countOf(a.spellings) - countOf(b.spellings));

    const postings = new Map<string, Posting[]>();
    let entryIds: number[] | undefined;
    for (const { atom, spellings } of rarestFirst) {
      const found = await (entryIds ? this.within(entryIds) : this).readAll(spellings);
      if (found.length === 0) return [];
      postings.set(atom, found);
      entryIds = found.map(({ entry }) => entry.id);
    }
    return matchPhrase(atoms.map((atom) => postings.get(atom)!));
  }
}

export function isFormOf(typed: string, indexed: IndexedWord): boolean {
  return indexed.stem === stem(typed, indexed.language);
}

export function countOf(words: readonly IndexedWord[]): number {
  return words.reduce((sum, { passageCount }) => sum + passageCount, 0);
}
