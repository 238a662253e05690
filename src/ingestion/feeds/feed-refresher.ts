import { Injectable } from '@nestjs/common';
import { ItemFailure } from '#libs/contracts/item-failure';
import { Downloader } from '#libs/download/downloader';
import { type FetchedFeed, fetchFeed, type FetchOptions } from '#libs/feeds/fetch-feed';
import { justPublished, type KnownEpisode, type Match, matchEpisodes, newest } from '#libs/feeds/match-episodes';
import { Collections } from '#src/library/collections/collections';
import { Database } from '#src/platform/database/database';
import { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { Covers } from '../covers.js';
import { FeedEpisodes } from './feed-episodes.js';
import { FeedEntity } from './feed.entity.js';

/** More than this at once is a feed gone wrong, not a show. The rest are listed, and can be processed on request. */
const MAX_NEW_PER_READING = 50;

/** Brings a feed's list of episodes up to date, and makes items of those that are wanted. */
@Injectable()
export class FeedRefresher {
  constructor(
    private readonly database: Database,
    private readonly downloader: Downloader,
    private readonly episodes: FeedEpisodes,
    private readonly collections: Collections,
    private readonly covers: Covers,
  ) {}

  /** A failure is kept on the feed, for its page to show, and then thrown. */
  async refresh(feed: FeedEntity, signal: AbortSignal): Promise<void> {
    try {
      const onlyChanges: FetchOptions = feed.complete
        ? { validators: feed, knowsAny: (listed) => this.episodes.knowsAny(feed, listed) }
        : {};
      await this.apply(feed, await fetchFeed(this.downloader, feed.url, { ...onlyChanges, signal }), signal);
    } catch (error) {
      if (error instanceof ItemFailure || error instanceof Problem) {
        await this.database
          .repository(FeedEntity)
          .update({ id: feed.id }, { error: error.message, checkedAt: new Date() });
      }
      throw error;
    }
  }

  /** `fetched` is undefined when the feed has not changed. */
  async apply(feed: FeedEntity, fetched: FetchedFeed | undefined, signal: AbortSignal): Promise<void> {
    await this.database.transaction(async () => {
      // The lock keeps two readings at once from both listing a new episode.
      const feeds = this.database.repository(FeedEntity);
      const current = await feeds.findOne({ where: { id: feed.id }, lock: { mode: 'for_no_key_update' } });
      if (!current) throw Problem.notFound('feed');
      const changes = {
        error: null,
        checkedAt: new Date(),
        ...(fetched && (await this.storeListing(current, fetched))),
      };
      await feeds.update({ id: feed.id }, changes);
      Object.assign(feed, changes);
    });
    await this.episodes.processWanted(feed);
    if (fetched && feed.ownsCollection) await this.dressCollection(feed, fetched, signal);
  }

  private async storeListing(feed: FeedEntity, fetched: FetchedFeed): Promise<Partial<FeedEntity>> {
    const known = await this.episodes.known(feed);
    const matches = matchEpisodes(fetched.episodes, known);
    await this.episodes.store(feed, matches, new Set(wantedOf(feed, matches, known)));
    const { url, title = feed.title, language = null, etag, lastModified, complete } = fetched;
    return { url, title, language, etag, lastModified, complete, backfill: null };
  }

  private async dressCollection(
    feed: FeedEntity,
    { description, cover }: FetchedFeed,
    signal: AbortSignal,
  ): Promise<void> {
    const scope = new Scope(feed.workspaceId);
    const collection = await this.collections.require(scope, feed.collectionId);
    await this.collections.update(scope, collection.id, {
      description: collection.description ?? description ?? null,
      hasCover:
        collection.hasCover || (cover !== undefined && (await this.covers.storeFromUrl(collection, cover, signal))),
    });
  }
}

function wantedOf(feed: FeedEntity, matches: Match[], known: KnownEpisode[]): Match[] {
  if (feed.backfill !== null) return newest(matches, feed.backfill);
  return feed.processNew ? newest(justPublished(matches, known), MAX_NEW_PER_READING) : [];
}
