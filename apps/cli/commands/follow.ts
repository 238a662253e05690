import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import type { ApiClient } from '#libs/contracts/client';
import { feedRoutes } from '#libs/contracts/feeds';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { CommandFailure, EXIT } from '../failure.js';
import { wholeNumber } from '../options.js';
import { counted, printable, printJson } from '../print.js';
import { upload } from '../upload.js';

interface FollowOptions extends ClientOptions {
  backfill?: number;
}

export function registerFollow(program: Command): void {
  clientCommand(program, 'follow <feed>')
    .description('follow a feed by its address, or every feed in an OPML file')
    .option(
      '-b, --backfill <count>',
      'how many of the newest episodes to process: 3 for an address, 0 for OPML',
      wholeNumber,
    )
    .action(async (feed: string, options: FollowOptions) => {
      const isAddress = /^https?:\/\//i.test(feed);
      if (!isAddress && !existsSync(feed))
        throw new CommandFailure(`"${feed}" is neither an http(s) address nor a file.`, EXIT.usage);
      await (isAddress ? followAddress : followOpml)(await connect(options), feed, options);
    });
}

async function followAddress(api: ApiClient, url: string, { backfill, json }: FollowOptions): Promise<void> {
  const feed = await api.call(feedRoutes.subscribe, { body: { url, backfill } });
  if (json) printJson(feed);
  else
    console.log(
      `Following ${printable(feed.title)}, which lists ${counted(feed.episodeCount, 'episode')}. "earmark list" shows progress.`,
    );
}

async function followOpml(api: ApiClient, path: string, { backfill, json }: FollowOptions): Promise<void> {
  const files = [{ field: 'file', path, name: basename(path) }];
  const result = await upload(api, feedRoutes.importOpml, { fields: { backfill: backfill?.toString() }, files });
  if (json) return printJson(result);
  for (const { url, reason } of result.skipped) console.log(printable(`Skipped ${url}: ${reason}`));
  console.log(`Following ${counted(result.feeds.length, 'more feed')}. Reading goes on in the background.`);
}
