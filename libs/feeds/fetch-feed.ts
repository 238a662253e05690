import { ItemFailure } from '../contracts/item-failure.js';
import type { Download, Downloader } from '../download/downloader.js';
import { MEGABYTE } from '../units/bytes.js';
import { parseLenientXml } from './lenient-xml.js';
import { advertisedFeed, type FeedPage, type ListedEpisode, parseFeed } from './parse-feed.js';

export interface Validators {
  etag: string | null;
  lastModified: string | null;
}

export interface FetchedFeed extends FeedPage, Validators {
  /** Where to ask next time, which differs once the feed has moved. */
  url: string;
  /** False when an older page could not be read. */
  complete: boolean;
}

export interface FetchOptions {
  validators?: Validators;
  /** Asked of a page that has older ones, which are left unread if it says yes. */
  knowsAny?: (episodes: ListedEpisode[]) => Promise<boolean>;
  signal?: AbortSignal;
}

const LIMITS = { maxBytes: 64 * MEGABYTE, maxSeconds: 90 };
const MAX_MOVES = 5;
const MAX_PAGES = 200;
const MAX_EPISODES = 50_000;
const ACCEPT = 'application/rss+xml, application/atom+xml, application/xml;q=0.9, */*;q=0.8';

/** Reads a feed through its moves and all its pages. Undefined means that it has not changed. */
export async function fetchFeed(
  downloader: Downloader,
  url: string,
  options: FetchOptions = {},
): Promise<FetchedFeed | undefined> {
  const { validators, knowsAny, signal } = options;
  const download = (address: string, headers = {}): Promise<Fetched> =>
    downloader.toBuffer(address, { ...LIMITS, headers: { accept: ACCEPT, ...headers }, signal });
  const fetchPage = async (address: string): Promise<FetchedFeed> => toFeed(await download(address));

  const first = await download(url, {
    ...(validators?.etag && { 'if-none-match': validators.etag }),
    ...(validators?.lastModified && { 'if-modified-since': validators.lastModified }),
  });
  if (first.unchanged) return undefined;
  const advertised = isWebPage(first) ? advertisedFeed(await parseLenientXml(first.bytes), first.url) : undefined;
  const feed = await followMoves(await (advertised ? fetchPage(advertised) : toFeed(first)), fetchPage);
  return addOlderPages(feed, fetchPage, knowsAny);
}

type Fetched = Download & { bytes: Buffer };
type PageFetcher = (address: string) => Promise<FetchedFeed>;

function isWebPage({ bytes }: Fetched): boolean {
  const opening = bytes.toString('latin1', 0, 2048);
  return /<(!doctype html|html)\b/i.test(opening) && !/<(rss|feed)\b/i.test(opening);
}

async function toFeed({ bytes, headers, url, permanentUrl }: Fetched): Promise<FetchedFeed> {
  const charset = /charset="?([\w-]+)/i.exec(headers.get('content-type') ?? '')?.[1];
  const page = await parseFeed(await parseLenientXml(bytes, charset), url);
  if (!page)
    throw new ItemFailure(
      'unsupported_format',
      `What ${new URL(url).host} sent is not an RSS or Atom feed, and links to none.`,
    );
  return {
    ...page,
    url: permanentUrl,
    etag: headers.get('etag'),
    lastModified: headers.get('last-modified'),
    complete: true,
  };
}

function unlessUnreadable(error: unknown): undefined {
  if (!(error instanceof ItemFailure)) throw error;
}

/** A feed's new home names itself as the new home too. A move that leads round in a circle, or nowhere, is ignored. */
async function followMoves(original: FetchedFeed, fetchPage: PageFetcher): Promise<FetchedFeed> {
  const visited = [original.url];
  let feed = original;
  while (feed.movedTo && feed.movedTo !== feed.url) {
    if (visited.includes(feed.movedTo) || visited.length > MAX_MOVES) return original;
    const target = feed.movedTo;
    const moved = await fetchPage(target).catch(unlessUnreadable);
    if (!moved) return feed;
    if (moved.movedTo === target) return moved;
    visited.push(target);
    feed = moved;
  }
  return feed;
}

async function addOlderPages(
  feed: FetchedFeed,
  fetchPage: PageFetcher,
  knowsAny: FetchOptions['knowsAny'],
): Promise<FetchedFeed> {
  const visited = new Set([feed.url]);
  let { episodes } = feed;
  let page: FeedPage = feed;
  while (page.nextPage && !visited.has(page.nextPage) && !(await knowsAny?.(page.episodes))) {
    if (visited.size >= MAX_PAGES || episodes.length >= MAX_EPISODES) break;
    visited.add(page.nextPage);
    const older = await fetchPage(page.nextPage).catch(unlessUnreadable);
    if (!older) return { ...feed, episodes, complete: false };
    episodes = episodes.concat(older.episodes);
    page = older;
  }
  return { ...feed, episodes: episodes.slice(0, MAX_EPISODES) };
}
