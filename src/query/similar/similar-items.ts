import { Injectable } from '@nestjs/common';
import sql, { empty } from 'sql-template-tag';
import type { SimilarItem, SimilarQuery } from '#libs/contracts/insights';
import { keyTermsOf, type Profile } from '#libs/insights/profile';
import { type Comparable, rankSimilar } from '#libs/insights/similarity';
import { placeOf } from '#libs/insights/topic-place';
import { locate } from '#libs/text/locate';
import type { Passage } from '#libs/text/passage';
import { Collections } from '#src/library/collections/collections';
import { Items } from '#src/library/items/items';
import { toItem } from '#src/library/items/to-item';
import { knows, Spaces } from '#src/models/spaces';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';

/** How many items are compared closely: those nearest in meaning, and those with the most key terms in common. */
const SHORTLIST = { byVector: 50, byTerms: 30 };
const PASSAGES_SHORTLISTED = 8;

interface StoredProfile {
  id: string;
  profile: Profile;
  language: string | null;
  space: string;
  vector: number[] | null;
}

@Injectable()
export class SimilarItems {
  constructor(
    private readonly database: Database,
    private readonly items: Items,
    private readonly collections: Collections,
    private readonly spaces: Spaces,
  ) {}

  /** Empty while none of the liked items is ready. */
  async find(scope: Scope, itemIds: readonly string[], { limit, collectionId }: SimilarQuery): Promise<SimilarItem[]> {
    const likedIds = [...new Set(itemIds.map((id) => id.toLowerCase()))];
    if ((await this.items.find(scope, likedIds)).size < likedIds.length) throw Problem.notFound('item');
    if (collectionId) await this.collections.require(scope, collectionId);

    const liked = await this.comparables(likedIds);
    const shortlist = new Set<string>();
    for (const item of liked) {
      for (const id of await this.shortlist(scope, item, likedIds, collectionId)) shortlist.add(id);
    }
    const ranked = rankSimilar(liked, await this.comparables([...shortlist]), limit);

    const items = await this.items.find(
      scope,
      ranked.map(({ id }) => id),
    );
    const similar: SimilarItem[] = [];
    for (const { id, likedId, score, sharedTopics } of ranked) {
      const item = items.get(id);
      if (!item) continue;
      const own = await this.placeOn(id, sharedTopics);
      const inLiked = await this.placeOn(likedId, sharedTopics);
      similar.push({
        item: toItem(item),
        score,
        sharedTopics,
        ...own,
        likedPassage: inLiked.passage,
        likedQuote: inLiked.quote,
      });
    }
    return similar;
  }

  private async comparables(ids: readonly string[]): Promise<Comparable[]> {
    const rows = await this.database.query<StoredProfile>(sql`
      SELECT id, profile, language, space, vector::text::json AS vector
      FROM item_profiles JOIN items ON id = item_id WHERE item_id = ANY(${ids}::uuid[]) ORDER BY id`);
    return rows.map(({ id, profile, language, space, vector }) => {
      const model = this.spaces.modelOf(space);
      return { id, profile, space, vector: vector && model && knows(model, language) ? vector : undefined };
    });
  }

  private async shortlist(
    scope: Scope,
    { space, vector, profile }: Comparable,
    likedIds: readonly string[],
    collectionId: string | undefined,
  ): Promise<string[]> {
    const share = (size: number): number => Math.ceil(size / Math.sqrt(likedIds.length));
    const eligible = sql`
      SELECT profile.item_id FROM item_profiles profile JOIN items item ON item.id = profile.item_id
      WHERE ${scope.covers('item')} AND item.id <> ALL(${likedIds}::uuid[])
        ${collectionId ? sql`AND item.collection_id = ${collectionId}` : empty}`;
    const keyTerms = keyTermsOf(profile);
    const byTerms = sql`(${eligible} AND key_terms && ${keyTerms}::text[]
      ORDER BY (SELECT count(*) FROM unnest(key_terms) term WHERE term = ANY(${keyTerms}::text[])) DESC, item.id
      LIMIT ${share(SHORTLIST.byTerms + (vector ? 0 : SHORTLIST.byVector))})`;
    const byVector = sql`UNION (${eligible} AND space = ${space} AND vector IS NOT NULL
      ORDER BY vector <#> ${JSON.stringify(vector)}::halfvec LIMIT ${share(SHORTLIST.byVector)})`;
    const rows = await this.database.query<{ item_id: string }>(sql`${byTerms} ${vector ? byVector : empty}`);
    return rows.map((row) => row.item_id);
  }

  /** The database shortlists by letters alone, so that a long item's passages need not all be fetched. */
  private async placeOn(itemId: string, topics: readonly string[]): Promise<Pick<SimilarItem, 'passage' | 'quote'>> {
    const passages = await this.database.query<Pick<Passage, 'text' | 'spans'>>(sql`
      SELECT text, spans FROM passages WHERE item_id = ${itemId}
      ORDER BY (
        SELECT sum(1.0 / (1 + rank)) FROM unnest(${topics}::text[]) WITH ORDINALITY topic (label, rank)
        WHERE strpos(text, label) > 0 OR (length(label) > 3 AND strpos(lower(text), lower(label)) > 0)
      ) DESC NULLS LAST, ordinal
      LIMIT ${PASSAGES_SHORTLISTED}`);
    const place = placeOf(passages, topics);
    if (!place) return { passage: null, quote: null };
    const { passage, quote } = place;
    return { passage: { itemId, text: passage.text, ...locate(passage, 0, passage.text.length) }, quote };
  }
}
