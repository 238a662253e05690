import { readFile, stat } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { In } from 'typeorm';
import type { NewFeed, OpmlResult } from '#libs/contracts/feeds';
import { Downloader } from '#libs/download/downloader';
import { resolveAddress } from '#libs/feeds/feed-values';
import { fetchFeed } from '#libs/feeds/fetch-feed';
import { parseOpml } from '#libs/feeds/parse-opml';
import { MEGABYTE } from '#libs/units/bytes';
import { Collections } from '#src/library/collections/collections';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import type { LocalFile } from '#src/platform/storage/local-file';
import { FeedPoller } from './feed-poller.js';
import { FeedRefresher } from './feed-refresher.js';
import { FeedEntity } from './feed.entity.js';
import { Feeds } from './feeds.js';

const OPML_LIMITS = { megabytes: 10, feeds: 5_000 };

interface Subscribed {
  feed: FeedEntity;
  created: boolean;
}

/** Starts following feeds, one by its address or many from OPML. */
@Injectable()
export class Subscriptions {
  constructor(
    private readonly database: Database,
    private readonly downloader: Downloader,
    private readonly collections: Collections,
    private readonly feeds: Feeds,
    private readonly refresher: FeedRefresher,
    private readonly poller: FeedPoller,
  ) {}

  /** The feed is read first, so an address that is no feed leaves nothing behind. */
  async subscribe(scope: Scope, request: NewFeed, signal: AbortSignal): Promise<Subscribed> {
    if (request.collectionId) await this.collections.require(scope, request.collectionId);
    const typed = new URL(request.url);
    const fetched = await fetchFeed(this.downloader, typed.href, { signal });
    const addresses = [fetched?.url ?? typed.href, typed.href] as const;
    const subscribed = await this.findOrCreate(scope, addresses, fetched?.title ?? typed.host, {
      ...request,
      dueAt: this.poller.nextDue(),
    });
    if (!subscribed.created)
      await this.database.repository(FeedEntity).update({ id: subscribed.feed.id }, { backfill: request.backfill });
    await this.refresher.apply(subscribed.feed, fetched, signal);
    return subscribed;
  }

  async importOpml(scope: Scope, file: LocalFile, backfill: number): Promise<OpmlResult> {
    const tooLarge = new Problem(
      413,
      'too_large',
      `An OPML file may have up to ${OPML_LIMITS.megabytes} MB and ${OPML_LIMITS.feeds} feeds.`,
    );
    if ((await stat(file.path)).size > OPML_LIMITS.megabytes * MEGABYTE) throw tooLarge;
    const entries = parseOpml(await readFile(file.path));
    if (entries.length > OPML_LIMITS.feeds) throw tooLarge;

    const feeds: FeedEntity[] = [];
    const skipped: OpmlResult['skipped'] = [];
    for (const { url, title } of entries) {
      const address = resolveAddress(url);
      const options = { backfill, processNew: true, dueAt: new Date() };
      const result = address && (await this.findOrCreate(scope, [address], title ?? new URL(address).host, options));
      if (!result) skipped.push({ url, reason: 'It is not an http or https address.' });
      else if (!result.created) skipped.push({ url, reason: 'It is already followed.' });
      else feeds.push(result.feed);
    }
    await this.poller.queueDue();
    return { feeds: await this.feeds.describe(feeds), skipped };
  }

  private findOrCreate(
    scope: Scope,
    addresses: readonly [url: string, ...aliases: string[]],
    title: string,
    { collectionId, backfill, processNew, dueAt }: Omit<NewFeed, 'url'> & { dueAt: Date },
  ): Promise<Subscribed> {
    const [url] = addresses;
    const { workspaceId } = scope;
    return this.database.transaction(async () => {
      await this.database.query(sql`SELECT pg_advisory_xact_lock(hashtext(${workspaceId}), hashtext(${url}))`);
      const feeds = this.database.repository(FeedEntity);
      const existing = await feeds.findOneBy({ ...scope.rows(), url: In(addresses) });
      if (existing) return { feed: existing, created: false };
      const home =
        collectionId ?? (await this.collections.create(scope, { name: title.slice(0, 200).toWellFormed() })).id;
      const fields = {
        workspaceId,
        collectionId: home,
        ownsCollection: !collectionId,
        url,
        title,
        backfill,
        processNew,
        dueAt,
      };
      return { feed: await feeds.save(feeds.create(fields)), created: true };
    });
  }
}
