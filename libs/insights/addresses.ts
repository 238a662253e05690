// Gives mentions the addresses that the item or its show notes hold for them. No address is made from a name.
import { parse } from 'tldts';
import type { Mention } from '../contracts/insights.js';
import type { NoteLink } from '../feeds/note-links.js';
import { groupsByKey } from '../lists/group-by.js';
import type { Passage } from '../text/passage.js';
import { mapInTurns } from '../turns/map-in-turns.js';
import { isFunctionWord, wordSet } from './english.js';
import { MAX_LOCATIONS, mentionKey } from './mentions.js';
import { locationOf, sentencesOf } from './sentences.js';
import { canBeSite, isWellKnownSite } from './sites.js';
import { holdsName, wordsOf } from './words.js';

/** Labels of these alone say what a link is, not what it is of. */
const GENERIC = wordSet(`
  website site web home homepage page blog link links click read learn listen watch subscribe follow support donate join
  sign show notes episode episodes last next previous podcast transcript newsletter store shop contact email docs sponsor
  today free new official book video article post community privacy policy`);
const LABEL_PARTS = / [-–—|] |: | \(| by (?=\p{Lu}\S+ \p{Lu})/u;
const LONGEST_NAME_WORDS = 8;
const LINKED_IN_TEXT = /^["”]? \((https?:\/\/[^\s()]+)\)/;

function isHomePage(url: string): boolean {
  const { pathname, search } = new URL(url);
  return pathname === '/' && (search === '' || search.startsWith('?utm_') || search.startsWith('?ref='));
}

/** "tidetables" for www.tide-tables.org. Undefined under another host's name, as with maren.github.io. */
function siteKey(url: string): string | undefined {
  const { domainWithoutSuffix, subdomain } = parse(url);
  return domainWithoutSuffix && (!subdomain || subdomain === 'www') ? mentionKey(domainWithoutSuffix) : undefined;
}

function isGeneric(label: string): boolean {
  return wordsOf(label).every(({ lower }) => isFunctionWord(lower) || GENERIC.has(lower));
}

function nameIn({ label }: NoteLink): string {
  return label.split(LABEL_PARTS, 1)[0]?.replace(/^["“]|["”]$/g, '') ?? '';
}

/** The address under each key. A key with several, as "Twitter" has when each guest's is linked, has none. */
function addressesByKey(
  links: readonly NoteLink[],
  keyOf: (link: NoteLink) => string | undefined,
): Map<string, string> {
  const groups = [...groupsByKey(links, keyOf)];
  return new Map(
    groups.flatMap(([key, [{ url }, ...others]]) =>
      key && others.every((other) => bareAddress(other.url) === bareAddress(url)) ? [[key, url]] : [],
    ),
  );
}

/** As it would be read out: without the scheme, "www." or a last slash. */
export function bareAddress(url: string): string {
  return url.replace(/^https?:\/\/(?:www\.)?|\/$/gi, '');
}

/** An extractor writes a link as its words and then its address in brackets. */
function linkInText({ name, locations }: Mention): string | undefined {
  const urls = locations.flatMap(({ quote }) =>
    quote
      .split(name)
      .slice(1)
      .flatMap((after) => LINKED_IN_TEXT.exec(after)?.[1] ?? []),
  );
  return urls.find((url) => URL.canParse(url));
}

async function withAddresses(
  mentions: readonly Mention[],
  links: readonly NoteLink[],
  signal?: AbortSignal,
): Promise<Mention[]> {
  const said = mentions.flatMap(({ name, url }) =>
    url && !name.includes('/') && URL.canParse(url) ? [{ label: '', url }] : [],
  );
  const byLabel = addressesByKey(links, ({ label }) => mentionKey(label));
  // "Rust: a first look" is an article about Rust, so one word of a label takes only a home page.
  const named = links.filter((link) => nameIn(link).includes(' ') || isHomePage(link.url));
  const byName = addressesByKey(named, (link) => mentionKey(nameIn(link)));
  const byHost = addressesByKey(
    [...links, ...said].filter(({ url }) => isHomePage(url)),
    ({ url }) => siteKey(url),
  );
  const withAddress = (mention: Mention): Mention => {
    if (mention.url ?? isGeneric(mention.name)) return mention;
    const key = mentionKey(mention.name);
    const labelled = byLabel.get(key) ?? byName.get(key) ?? linkInText(mention);
    // A link called "Twitter" or "Patreon" leads to someone's page there, which is not the site's own address.
    const isSomeonesPage =
      labelled && !isHomePage(labelled) && (isWellKnownSite(mention.name) || labelled.includes('/@'));
    const byItsHost = canBeSite(mention.type) ? byHost.get(key) : undefined;
    const url = labelled && (!isSomeonesPage || mention.type === 'person') ? labelled : byItsHost;
    return url ? { ...mention, url, site: mention.site || (canBeSite(mention.type) && isHomePage(url)) } : mention;
  };
  return mapInTurns(mentions, withAddress, signal);
}

/** A recogniser often writes a name without its capitals, but the publisher's link shows that it is one. */
function linkedButMissed(link: NoteLink, passages: readonly Passage[]): Mention[] {
  const name = nameIn(link);
  const naming = sentencesOf(passages.filter(({ text }) => holdsName(text, name)).slice(0, MAX_LOCATIONS)).filter(
    ({ text }) => holdsName(text, name),
  );
  const locations = naming
    .slice(0, MAX_LOCATIONS)
    .map((sentence) => ({ quote: sentence.text, ...locationOf(sentence) }));
  if (naming.length === 0) return [];
  return [
    {
      name,
      type: 'other',
      count: naming.length,
      recommended: false,
      site: false,
      stance: 'neutral',
      opinions: [],
      locations,
    },
  ];
}

export async function addAddresses(
  mentions: readonly Mention[],
  links: readonly NoteLink[],
  passages: readonly Passage[],
  signal?: AbortSignal,
): Promise<Mention[]> {
  const known = new Set(mentions.map(({ name }) => mentionKey(name)));
  const mayBeMissed = (link: NoteLink): boolean => {
    const name = nameIn(link);
    const words = name.split(' ');
    const isTitle =
      words.length > 1 &&
      words.length <= LONGEST_NAME_WORDS &&
      words.filter((word) => /^\p{Lu}/u.test(word)).length > 1;
    return isTitle && !isGeneric(name) && !known.has(mentionKey(name));
  };
  const unknown = [...groupsByKey(links.filter(mayBeMissed), (link) => mentionKey(nameIn(link))).values()];
  const missed = await mapInTurns(unknown, ([link]) => linkedButMissed(link, passages), signal);
  return withAddresses([...mentions, ...missed.flat()], links, signal);
}
