import { Injectable } from '@nestjs/common';
import sql, { join, type Sql } from 'sql-template-tag';
import type { ItemKind } from '#libs/contracts/items';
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
}

type LexiconTotals = Lexicon & Statistics;

@Injectable()
export class Selector {
  constructor(private readonly database: Database) {}

  async select(scope: Scope, filter: Filter): Promise<Selection> {
    const all = await this.database.query<LexiconTotals>(sql`
      SELECT id, language, item_count AS "itemCount", passage_count AS "passageCount", length
      FROM lexicons WHERE workspace_id = ${scope.workspaceId} AND item_count > 0`);
    const conditions = conditionsOf(filter);
    const part = conditions.length > 0 || !scope.isWholeWorkspace ? await this.list(scope, conditions) : undefined;
    const entryIds = part && new Set(part.flatMap(({ ids }) => unpackIds(ids)));
    const lexicons = (part ?? all).toSorted((a, b) => b.passageCount - a.passageCount);

    const words = new WordIndex(this.database, lexicons, entryIds);
    const { speaker } = filter;
    const turns = speaker ? byPassage(await words.readAll(await words.find([speakerWord(speaker)]))) : undefined;
    const statistics = total(lexicons);
    const share = statistics.passageCount / Math.max(1, total(all).passageCount);
    return { scope, filter, entryIds, turns, statistics, share, lexicons, words };
  }

  async entryIdsOf({ scope, entryIds }: Selection): Promise<number[]> {
    return entryIds ? [...entryIds] : (await this.list(scope, [])).flatMap(({ ids }) => unpackIds(ids));
  }

  private list(scope: Scope, conditions: Sql[]): Promise<(LexiconTotals & { ids: Buffer })[]> {
    return this.database.query(sql`
      SELECT lexicon_id AS id, (SELECT language FROM lexicons WHERE id = lexicon_id), count(*) AS "itemCount",
        sum(passage_count) AS "passageCount", sum(length) AS length, string_agg(int4send(id), '') AS ids
      FROM index_entries WHERE ${join([sql`published`, ...conditions, scope.covers('index_entries')], ' AND ')}
      GROUP BY lexicon_id`);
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
