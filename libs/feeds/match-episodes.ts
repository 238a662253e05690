import type { ListedEpisode } from './parse-feed.js';

export interface KnownEpisode {
  id: string;
  guid: string;
  url: string;
  title: string;
  publishedAt: Date | null;
}

export interface Match {
  listed: ListedEpisode;
  /** Undefined for a new episode. */
  known?: KnownEpisode;
}

type Clue = (episode: KnownEpisode | ListedEpisode) => string | undefined;

/**
 * From the surest to the least sure. The guid decides, with the title as a tie-break for publishers who give several
 * episodes one guid. The last two recognise an episode whose guid changed when its show moved to another host.
 */
const CLUES: Clue[] = [
  ({ guid, title }) => `${guid}\n${title}`,
  ({ guid }) => guid,
  ({ url, title }) => `${url}\n${title}`,
  ({ title, publishedAt }) => (publishedAt ? `${publishedAt.getTime()}\n${title}` : undefined),
];

/** Pairs each episode in a feed, once, with the stored one that it is. */
export function matchEpisodes(listed: readonly ListedEpisode[], stored: readonly KnownEpisode[]): Match[] {
  const matches: Match[] = withoutRepeats(listed).map((episode) => ({ listed: episode }));
  const unclaimed = new Set(stored);
  for (const clueOf of CLUES) {
    const byClue = new Map([...unclaimed].map((episode) => [clueOf(episode), episode]));
    byClue.delete(undefined);
    for (const match of matches) {
      const known = match.known ? undefined : byClue.get(clueOf(match.listed));
      if (known && unclaimed.delete(known)) match.known = known;
    }
  }
  return matches;
}

/** An entry repeats an earlier one when it has the same guid, and the same title or address. */
function withoutRepeats(listed: readonly ListedEpisode[]): ListedEpisode[] {
  const seen = new Set<string>();
  return listed.filter(({ guid, title, url }) => {
    const keys = [`${guid}\n${title}`, `${guid}\n${url}`];
    const isRepeat = keys.some((key) => seen.has(key));
    for (const key of keys) seen.add(key);
    return !isRepeat;
  });
}

const RECENT_MS = 30 * 24 * 3600 * 1000;

/** The newest `count`, by date where there is one and otherwise in the feed's order. */
export function newest(matches: readonly Match[], count: number): Match[] {
  const time = ({ listed }: Match): number => listed.publishedAt?.getTime() ?? 0;
  return matches.toSorted((a, b) => time(b) - time(a)).slice(0, count);
}

/** The unknown episodes that have just come out, as against an archive that the publisher has begun to list. */
export function justPublished(matches: readonly Match[], stored: readonly KnownEpisode[]): Match[] {
  const latest = stored.reduce((time, { publishedAt }) => Math.max(time, publishedAt?.getTime() ?? 0), 0);
  const since = Math.min(latest, Date.now() - RECENT_MS);
  return matches.filter(({ listed, known }) => !known && (listed.publishedAt?.getTime() ?? since) >= since);
}
