import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { FeedEpisode } from '#libs/contracts/feeds';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import type { KnownEpisode, Match } from '#libs/feeds/match-episodes';
import type { ListedEpisode } from '#libs/feeds/parse-feed';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Items } from '#src/library/items/items';
import { toItem } from '#src/library/items/to-item';
import { Database } from '#src/platform/database/database';
import { paginate } from '#src/platform/database/paginate';
import { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { Intake } from '../intake/intake.js';
import { FeedEpisodeEntity } from './feed-episode.entity.js';
import type { FeedEntity } from './feed.entity.js';

const ROWS_PER_STATEMENT = 500;

/** The episodes that a feed lists, and the items that are made from them. */
@Injectable()
export class FeedEpisodes {
  constructor(
    private readonly database: Database,
    private readonly items: Items,
    private readonly intake: Intake,
  ) {}

  known(feed: FeedEntity): Promise<KnownEpisode[]> {
    return this.database.query(
      sql`SELECT id, guid, url, title, published_at AS "publishedAt" FROM feed_episodes WHERE feed_id = ${feed.id}`,
    );
  }

  async knowsAny(feed: FeedEntity, listed: readonly ListedEpisode[]): Promise<boolean> {
    const guids = listed.map(({ guid }) => guid);
    const found = await this.database.query(
      sql`SELECT FROM feed_episodes WHERE feed_id = ${feed.id} AND guid = ANY(${guids}) LIMIT 1`,
    );
    return found.length > 0;
  }

  async list(feed: FeedEntity, page: PageQuery): Promise<PageInfo & { episodes: FeedEpisode[] }> {
    const query = this.database.repository(FeedEpisodeEntity).createQueryBuilder('episode').where({ feedId: feed.id });
    const order = {
      key: "coalesce(episode.published_at, '-infinity')",
      type: 'timestamptz',
      descending: true,
    } as const;
    const { rows, ...info } = await paginate(query, order, page);
    const items = await this.items.find(
      new Scope(feed.workspaceId),
      rows.flatMap(({ itemId }) => itemId ?? []),
    );
    return { episodes: rows.map((episode) => toFeedEpisode(episode, items.get(episode.itemId ?? ''))), ...info };
  }

  /** Episodes that have left the feed stay listed. An item that is still to be downloaded follows its new address. */
  async store(feed: FeedEntity, matches: readonly Match[], wanted: ReadonlySet<Match>): Promise<void> {
    const rows = matches.map((match) => {
      const { transcripts, chapters, cover, notes, people, isRecording, ...episode } = match.listed;
      const links = isRecording ? { transcripts, chapters, cover, notes, people } : undefined;
      return { ...episode, id: match.known?.id ?? randomUUID(), links, wanted: wanted.has(match) };
    });
    for (let from = 0; from < rows.length; from += ROWS_PER_STATEMENT) {
      await this.database.query(sql`
        INSERT INTO feed_episodes AS old (workspace_id, feed_id, id, guid, title, description, url, links, published_at, duration_seconds, wanted)
        SELECT ${feed.workspaceId}, ${feed.id}, listed.*
        FROM jsonb_to_recordset(${JSON.stringify(rows.slice(from, from + ROWS_PER_STATEMENT))}) AS listed (id uuid, guid text,
          title text, description text, url text, links jsonb, "publishedAt" timestamptz, "durationSeconds" float8, wanted boolean)
        ON CONFLICT (id) DO UPDATE SET guid = excluded.guid, title = excluded.title, description = excluded.description,
          url = excluded.url, links = excluded.links, published_at = excluded.published_at,
          duration_seconds = excluded.duration_seconds, wanted = old.item_id IS NULL AND (old.wanted OR excluded.wanted)`);
    }
    await this.database.query(sql`
      UPDATE items SET source_url = episode.url, links = coalesce(episode.links, '{}')
      FROM feed_episodes episode
      WHERE episode.feed_id = ${feed.id} AND items.id = episode.item_id AND items.stage = 'download' AND items.source_url <> episode.url`);
    // Publishers add to their notes after an episode is out. The item's next reading takes the links from here.
    await this.database.query(sql`
      UPDATE items SET links = jsonb_set(items.links, '{notes}', episode.links -> 'notes')
      FROM feed_episodes episode
      WHERE episode.feed_id = ${feed.id} AND items.id = episode.item_id AND episode.links -> 'notes' <> coalesce(items.links -> 'notes', '[]')`);
  }

  async processWanted(feed: FeedEntity): Promise<void> {
    const wanted = await this.database
      .repository(FeedEpisodeEntity)
      .find({ where: { feedId: feed.id, wanted: true }, order: { publishedAt: { direction: 'DESC', nulls: 'LAST' } } });
    for (const episode of wanted) await this.addItem(feed, episode, { bulk: true });
  }

  async process(feed: FeedEntity, episodeId: string): Promise<ItemEntity> {
    const episode = await this.database.repository(FeedEpisodeEntity).findOneBy({ feedId: feed.id, id: episodeId });
    if (!episode) throw Problem.notFound('episode');
    return episode.itemId
      ? this.items.require(new Scope(feed.workspaceId), episode.itemId)
      : this.addItem(feed, episode, { bulk: false });
  }

  private async addItem(
    feed: FeedEntity,
    episode: FeedEpisodeEntity,
    { bulk }: { bulk: boolean },
  ): Promise<ItemEntity> {
    const details = {
      collectionId: feed.collectionId,
      title: episode.title,
      description: episode.description ?? undefined,
      publishedAt: episode.publishedAt ?? undefined,
      // Hosts fill in English for any show that does not choose, so only another language is believed.
      language: feed.language === 'en' ? undefined : (feed.language ?? undefined),
      bulk,
    };
    const { item } = await this.intake.addUrl(
      new Scope(feed.workspaceId),
      episode.url,
      details,
      episode.links ?? undefined,
    );
    await this.database.repository(FeedEpisodeEntity).update({ id: episode.id }, { itemId: item.id, wanted: false });
    return item;
  }
}

function toFeedEpisode(episode: FeedEpisodeEntity, item: ItemEntity | undefined): FeedEpisode {
  const { id, guid, title, description, durationSeconds } = episode;
  return {
    id,
    guid,
    title,
    description,
    url: episode.url,
    durationSeconds,
    publishedAt: episode.publishedAt?.toISOString() ?? null,
    hasTranscript: Boolean(episode.links?.transcripts?.length),
    item: item ? toItem(item) : null,
  };
}
