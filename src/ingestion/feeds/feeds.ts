import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Feed } from '#libs/contracts/feeds';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import { withoutPassword } from '#libs/download/credentials';
import { Database } from '#src/platform/database/database';
import { paginate } from '#src/platform/database/paginate';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { FeedEntity } from './feed.entity.js';

/** The feeds that a workspace follows. */
@Injectable()
export class Feeds {
  constructor(private readonly database: Database) {}

  async require(scope: Scope, id: string): Promise<FeedEntity> {
    const feed = await this.database.repository(FeedEntity).findOneBy({ ...scope.rows(), id });
    if (!feed) throw Problem.notFound('feed');
    return feed;
  }

  async get(scope: Scope, id: string): Promise<Feed> {
    const feed = await this.require(scope, id);
    return toFeed(feed, await this.countEpisodes([feed]));
  }

  async list(
    scope: Scope,
    { collectionId, ...page }: PageQuery & { collectionId?: string },
  ): Promise<PageInfo & { feeds: Feed[] }> {
    const query = this.database.repository(FeedEntity).createQueryBuilder('feed').where(scope.rows(collectionId));
    const { rows, ...info } = await paginate(query, { key: 'lower(feed.title)', type: 'text' }, page);
    return { feeds: await this.describe(rows), ...info };
  }

  async describe(feeds: FeedEntity[]): Promise<Feed[]> {
    const counts = await this.countEpisodes(feeds);
    return feeds.map((feed) => toFeed(feed, counts));
  }

  async update(scope: Scope, id: string, changes: Pick<Feed, 'processNew'>): Promise<Feed> {
    await this.database.repository(FeedEntity).update({ ...scope.rows(), id }, changes);
    return this.get(scope, id);
  }

  async remove(scope: Scope, id: string): Promise<void> {
    const { affected } = await this.database.repository(FeedEntity).delete({ ...scope.rows(), id });
    if (!affected) throw Problem.notFound('feed');
  }

  private async countEpisodes(feeds: FeedEntity[]): Promise<Map<string, number>> {
    const rows = await this.database.query<{ id: string; count: number }>(
      sql`SELECT feed_id AS id, count(*) FROM feed_episodes WHERE feed_id = ANY(${feeds.map(({ id }) => id)}) GROUP BY feed_id`,
    );
    return new Map(rows.map(({ id, count }) => [id, count]));
  }
}

function toFeed(feed: FeedEntity, episodeCounts: Map<string, number>): Feed {
  const { id, title, collectionId, processNew, error } = feed;
  return {
    id,
    url: withoutPassword(feed.url),
    title,
    collectionId,
    processNew,
    episodeCount: episodeCounts.get(id) ?? 0,
    checkedAt: feed.checkedAt?.toISOString() ?? null,
    error,
    createdAt: feed.createdAt.toISOString(),
  };
}
