// Tells the names of sites that are spoken of without their address.
import type { MentionType } from '../contracts/insights.js';
import { wordSet } from './english.js';

/** Nobody explains that these are sites. Those that are as often a company or a word, such as Google, are left out. */
const WELL_KNOWN = wordSet(`
  youtube vimeo twitch tiktok twitter facebook instagram linkedin pinterest tumblr reddit quora flickr soundcloud bandcamp
  wikipedia wiktionary wikihow imdb goodreads letterboxd yelp tripadvisor craigslist ebay etsy airbnb zillow kickstarter
  indiegogo patreon gofundme substack github gitlab bitbucket sourceforge stackoverflow stackexchange hackernews slashdot
  producthunt codepen kaggle arxiv pubmed coursera udemy udacity edx khanacademy skillshare duckduckgo webmd`);

export function isWellKnownSite(name: string): boolean {
  return WELL_KNOWN.has(name.toLowerCase().replaceAll(' ', ''));
}

export function canBeSite(type: MentionType): boolean {
  return type !== 'person' && type !== 'place' && type !== 'book';
}

const SITE =
  '(?:(?:web ?)?sites?|web ?pages?|blogs?|wikis?|forums?|portals?|search engines?|online (?:store|shop|community)s?)';
const SITE_CALLED = new RegExp(
  String.raw`\b${SITE}(?:(?: (?:out there|online|(?:that |which )?(?:I|we) \w+))?,? (?:(?:it['’]s|it is|that['’]s|which is|is) )?(?:called|named)|,? (?:like|such as)|:) ["“]?(?:the )?$`,
  'i',
);
const IS_A_SITE = new RegExp(
  String.raw`^["”]?(?:,? which|,? that|, it)?(?: is|['’]s| was|,) (?:an?|this|my|our) (?:(?!(?:for|of|to|that|with|in|on)\b)[\w-]+,? ){0,3}${SITE}(?! (?:generator|builder|framework|engine|post|host|software|platform))\b`,
  'i',
);

const POSTED_ON =
  /\b(?:(?:posted|uploaded|listed) (?:it|that|this|them)|(?:an|my|your|his|her) (?:account|profile)) on $/;

/** "A site called X", "sites like X" and "X, which is a forum". "The X website" only says that X has one. */
export function isCalledSite({ before, after }: { before: string; after: string }): boolean {
  return SITE_CALLED.test(before) || POSTED_ON.test(before) || IS_A_SITE.test(after);
}
