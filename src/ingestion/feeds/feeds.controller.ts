import { Controller } from '@nestjs/common';
import { feedRoutes as routes } from '#libs/contracts/feeds';
import { toItem } from '#src/library/items/to-item';
import { shownAddress } from '#src/library/shown-address';
import type { Caller } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { FeedEpisodes } from './feed-episodes.js';
import { FeedRefresher } from './feed-refresher.js';
import { Feeds } from './feeds.js';
import { Subscriptions } from './subscriptions.js';

@Controller()
export class FeedsController {
  constructor(
    private readonly feeds: Feeds,
    private readonly subscriptions: Subscriptions,
    private readonly refresher: FeedRefresher,
    private readonly feedEpisodes: FeedEpisodes,
  ) {}

  @Route(routes.subscribe)
  async subscribe({ caller, body, signal, response }: Call<typeof routes.subscribe>): Reply<typeof routes.subscribe> {
    const { feed, created } = await this.subscriptions.subscribe(caller.scope, body, signal);
    if (!created) response.status(200);
    return this.feeds.get(caller.scope, feed.id);
  }

  @Route(routes.importOpml)
  importOpml({ caller, files, body }: Call<typeof routes.importOpml>): Reply<typeof routes.importOpml> {
    const [file] = files.file ?? [];
    if (!file) throw Problem.invalid('Send the OPML file as "file" in a multipart form.');
    return this.subscriptions.importOpml(caller.scope, file, body.backfill);
  }

  @Route(routes.list)
  async list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    const page = await this.feeds.list(caller.scope, query);
    return { ...page, feeds: page.feeds.map((feed) => shownTo(caller, feed)) };
  }

  @Route(routes.get)
  async get({ caller, params }: Call<typeof routes.get>): Reply<typeof routes.get> {
    return shownTo(caller, await this.feeds.get(caller.scope, params.id));
  }

  @Route(routes.update)
  update({ caller, params, body }: Call<typeof routes.update>): Reply<typeof routes.update> {
    return this.feeds.update(caller.scope, params.id, body);
  }

  @Route(routes.unsubscribe)
  unsubscribe({ caller, params }: Call<typeof routes.unsubscribe>): Reply<typeof routes.unsubscribe> {
    return this.feeds.remove(caller.scope, params.id);
  }

  @Route(routes.refresh)
  async refresh({ caller, params, signal }: Call<typeof routes.refresh>): Reply<typeof routes.refresh> {
    await this.refresher.refresh(await this.feeds.require(caller.scope, params.id), signal);
    return this.feeds.get(caller.scope, params.id);
  }

  @Route(routes.episodes)
  async episodes({ caller, params, query }: Call<typeof routes.episodes>): Reply<typeof routes.episodes> {
    const page = await this.feedEpisodes.list(await this.feeds.require(caller.scope, params.id), query);
    return { ...page, episodes: page.episodes.map((episode) => shownTo(caller, episode)) };
  }

  @Route(routes.process)
  async process({ caller, params }: Call<typeof routes.process>): Reply<typeof routes.process> {
    return toItem(await this.feedEpisodes.process(await this.feeds.require(caller.scope, params.id), params.episodeId));
  }
}

function shownTo<Listed extends { url: string }>(caller: Caller, listed: Listed): Listed {
  return { ...listed, url: shownAddress(caller, listed.url) };
}
