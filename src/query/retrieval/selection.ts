import { Injectable } from '@nestjs/common';
import sql, { join, type Sql } from 'sql-template-tag';
import type { ItemKind } from '#libs/contracts/items';
import { groupBy } from '#libs/lists/group-by';
import { speakerWord } from '#libs/search/atoms';
import type { Statistics } from '#libs/search/bm25';
import { byPassage } from '#libs/search/postings';
import type { Turns } from '#libs/search/turns';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { type Lexicon, WordIndex } from './word-index.js';

export interface Filter {
  itemIds?: readonly string[];
  collectionId?: string;
  kind?: ItemKind;
  speaker?: string;
  after?: Date;
  before?: Date;
}

/** The part of the index that one search may look at. */
export interface Selection {
  scope: Scope;
  filter: Filter;
  /** Undefined when it is the whole workspace. */
  entryIds: ReadonlySet<number> | undefined;
  /** Set when only one speaker's words count. */
  turns: Turns | undefined;
  statistics: Statistics;
  /** The selection's share of the workspace's passages. */
  share: number;
  /** Its languages, the commonest first. */
  lexicons: Lexicon[];
  words: WordIndex;
  /** Changes whenever the workspace's entries do. */
  version: string;
  /** Undefined when it is the whole workspace, which is listed only for a search by meaning. */
  spaces: SpacePart[] | undefined;
}

/** The entries of a selection whose vectors are in one space. */
export interface SpacePart {
  space: string;
  entryIds: readonly number[];
  passageCount: number;
}

type LexiconTotals = Lexicon & Statistics;

interface Listing {
  lexicons: LexiconTotals[];
  entryIds: ReadonlySet<number>;
  spaces: SpacePart[];
}

/** Listing takes time in proportion to the items, and most searches repeat a few filters. */
const REMEMBERED_LISTINGS = 32;

@Injectable()
export class Selector {
  private readonly listings = new Map<string, Listing & { version: string }>();

  constructor(private readonly database: Database) {}

  async select(scope: Scope, filter: Filter): Promise<Selection> {
    const all = await this.database.query<LexiconTotals & { revision: number; unpublished: number[] }>(sql`
      SELECT id, language, item_count AS "itemCount", passage_count AS "passageCount", length, revision,
        ARRAY(SELECT id FROM index_entries WHERE lexicon_id = lexicons.id AND NOT published ORDER BY id) AS unpublished
      FROM lexicons WHERE workspace_id = ${scope.workspaceId} AND item_count > 0 ORDER BY id`);
    const version = JSON.stringify(all);
    const conditions = conditionsOf(filter);
    const isPart = conditions.length > 0 || !scope.isWholeWorkspace;
    const part = isPart ? await this.list(scope, conditions, version) : undefined;
    const entryIds = part?.entryIds;
    const lexicons = (part?.lexicons ?? all).toSorted((a, b) => b.passageCount - a.passageCount || a.id - b.id);

    const hidden = new Set(all.flatMap(({ unpublished }) => unpublished));
    const words = new WordIndex(this.database, lexicons, entryIds, hidden);
    const { speaker } = filter;
    const turns = speaker ? byPassage(await words.readAll(await words.find([speakerWord(speaker)]))) : undefined;
    const statistics = total(lexicons);
    const share = statistics.passageCount / Math.max(1, total(all).passageCount);
    return { scope, filter, entryIds, turns, statistics, share, lexicons, words, version, spaces: part?.spaces };
  }

  async spacesOf({ scope, spaces, version }: Selection): Promise<SpacePart[]> {
    return spaces ?? (await this.list(scope, [], version)).spaces;
  }

  private async list(scope: Scope, conditions: Sql[], version: string): Promise<Listing> {
    const condition = join([sql`published`, ...conditions, scope.covers('index_entries')], ' AND ');
    const key = JSON.stringify([condition.text, condition.values]);
    const remembered = this.listings.get(key);
    const listing = remembered?.version === version ? remembered : { ...(await this.read(condition)), version };
    this.listings.delete(key);
    this.listings.set(key, listing);
    if (this.listings.size > REMEMBERED_LISTINGS) this.listings.delete(this.listings.keys().next().value!);
    return listing;
  }

  private async read(condition: Sql): Promise<Listing> {
    const rows = await this.database.query<LexiconTotals & { space: string; ids: Buffer }>(sql`
      SELECT lexicon_id AS id, (SELECT language FROM lexicons WHERE id = lexicon_id), count(*) AS "itemCount",
        sum(passage_count) AS "passageCount", sum(length) AS length, string_agg(int4send(id), '') AS ids, space
      FROM index_entries WHERE ${condition} GROUP BY lexicon_id, space ORDER BY space`);
    const lexicons = groupBy(rows, ({ id }) => id).map((parts) => {
      const { id, language } = parts[0]!;
      return { id, language, ...total(parts) };
    });
    const spaces = groupBy(rows, ({ space }) => space).map((parts) => ({
      space: parts[0]!.space,
      entryIds: parts.flatMap(({ ids }) => unpackIds(ids)),
      passageCount: total(parts).passageCount,
    }));
    return { lexicons, spaces, entryIds: new Set(spaces.flatMap(({ entryIds }) => entryIds)) };
  }
}

function conditionsOf({ itemIds, collectionId, kind, after, before }: Filter): Sql[] {
  return [
    itemIds && sql`item_id = ANY(${itemIds}::uuid[])`,
    collectionId && sql`collection_id = ${collectionId}`,
    kind && sql`kind = ${kind}`,
    after && sql`dated >= ${after}`,
    before && sql`dated < ${before}`,
  ].filter((condition) => typeof condition === 'object');
}

function unpackIds(packed: Buffer): number[] {
  return Array.from({ length: packed.length / 4 }, (_, index) => packed.readInt32BE(index * 4));
}

function total(lexicons: readonly Statistics[]): Statistics {
  const sum = (name: keyof Statistics): number => lexicons.reduce((sum, lexicon) => sum + lexicon[name], 0);
  return { itemCount: sum('itemCount'), passageCount: sum('passageCount'), length: sum('length') };
}
