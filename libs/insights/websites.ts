import { parse } from 'tldts';
import type { Range } from '../text/range.js';
import { isFunctionWord, wordSet } from './english.js';
import { overlap } from './words.js';

export interface Website extends Range {
  /** The address without its scheme or "www.". */
  name: string;
  url: string;
}

/** Endings that mean a website even with no scheme or path. Most others are also words or file extensions. */
const FAMILIAR_ENDINGS = wordSet(`
  com org net edu gov mil int io dev ai app fm tv co me info biz xyz tech blog news site online page cloud club wiki
  social show audio studio design tools shop store community academy network live link garden earth ly gg eu uk us ca au
  nz ie de fr es it nl be ch at se no dk fi pt br mx ar jp cn kr in ru ua cz gr tr za sg hk tw il`);
/** Of those, the ones that may as well begin the next sentence or finish the phrase "dot …". */
const ALSO_WORDS = wordSet(
  'me us it be at no in es de se il ar live show link page site design store shop news network',
);

const LABEL = String.raw`[\p{sc=Latin}\d][\p{sc=Latin}\d-]{0,62}`;
const WRITTEN = new RegExp(
  String.raw`(?<![\p{sc=Latin}\d@._/-])(https?://)?((?:${LABEL}\.){1,6}[a-z]{2,24})(?![\p{sc=Latin}\d@_-])` +
    String.raw`(:\d{2,5})?([/?][\w\p{sc=Latin}.~:/?#@!$&()*+,;=%-]{0,500})?`,
  'giu',
);
// "example dot com", and what a recogniser makes of it: "example. com", "example .com", "example dot-com".
const DOT = String.raw`(?:,? (?:dot|punkt|punto|ponto)[ -]\.?| \.|\. (?=(?:com|org)\b)|\.(?=\S))`;
const SPOKEN = new RegExp(
  String.raw`(?<![\p{L}\d@._/-])${LABEL}(?: (?:dash|hyphen) ${LABEL}){0,4}(?:${DOT}${LABEL}){1,5}`,
  'giu',
);
const SPOKEN_PATH =
  /^(?:,? (?:forward[ -])?slash ([\p{L}\d][\p{L}\d_-]*(?: (?:dash|hyphen) [\p{L}\d]+)*)| \/ ?([\w-]+))/iu;

function withSpokenPath(sentence: string, site: Website): Website {
  const match = SPOKEN_PATH.exec(sentence.slice(site.to));
  const step = match?.[1] ?? match?.[2];
  if (!match || !step) return site;
  const path = `/${step.replace(/ (?:dash|hyphen) /gi, '-').toLowerCase()}`;
  const longer = { from: site.from, to: site.to + match[0].length, name: site.name + path, url: site.url + path };
  return withSpokenPath(sentence, longer);
}

const LEADING_WORDS = /\b(?:at|on|visit|(?:go|head|head over) to|check out) ((?:\p{L}+ ){1,3})$/iu;
const NOT_PART_OF_ADDRESS = /^(?:web)?(?:site|page|blog|address|url)s?$|^(?:called|named|say|online|today)$/;

/** A name is spoken as separate words, so after "at" or "visit" they all belong to it: "at open street map dot org". */
function withLeadingWords(sentence: string, site: Website): Website {
  const written = sentence.slice(site.from, site.to);
  const leading = LEADING_WORDS.exec(sentence.slice(Math.max(0, site.from - 60), site.from))?.[1];
  if (!leading || /^(?:https?:|www\b)/i.test(written)) return site;
  const words = leading.trim().split(' ');
  const isOneName = written.includes(' ') || [...words, written].every((word) => /^\p{Lu}/u.test(word));
  const lower = words.map((word) => word.toLowerCase());
  if (!isOneName || lower.some((word) => isFunctionWord(word) || NOT_PART_OF_ADDRESS.test(word))) return site;
  const name = lower.join('') + site.name;
  return { from: site.from - leading.length, to: site.to, name, url: `https://${name}` };
}

function withoutTrailingPunctuation(path: string): string {
  let end = path.length;
  const closesNothing = (): boolean =>
    path[end - 1] === ')' && path.slice(0, end).split(')').length > path.split('(').length;
  while (end > 0 && ('.,;:!?*/'.includes(path.charAt(end - 1)) || closesNothing())) end--;
  return path.slice(0, end);
}

function isBareWebsite(host: string, hasPath: boolean): boolean {
  const { isIcann, domain } = parse(host.toLowerCase());
  const ending = host.slice(host.lastIndexOf('.') + 1);
  if (!isIcann || !domain) return false;
  if (/^www\./i.test(host)) return true;
  // "ASP.NET" is a product, and "the end.It began" lacks a space.
  if (ending === 'NET' || (/^\p{Lu}/u.test(ending) && ALSO_WORDS.has(ending.toLowerCase()))) return false;
  return FAMILIAR_ENDINGS.has(ending.toLowerCase()) || (hasPath && ending.length === 2);
}

function writtenWebsites(sentence: string): Website[] {
  return [...sentence.matchAll(WRITTEN)].flatMap(
    ({ 1: scheme = '', 2: host = '', 3: port = '', 4: rest = '', index }) => {
      const path = withoutTrailingPunctuation(rest);
      if (!scheme && !isBareWebsite(host, path !== '')) return [];
      const address = host.toLowerCase() + port + path;
      const url = (scheme.toLowerCase() || 'https://') + address;
      return [{ from: index, to: index + scheme.length + address.length, name: address.replace(/^www\./, ''), url }];
    },
  );
}

/** "the dot com bubble" and "a dot net shop" name no website. */
function isSpokenWebsite(labels: string[]): boolean {
  const [name = '', ending = ''] = labels.slice(-2);
  if (labels.length === 2 && (isFunctionWord(name) || /^(?:early|late|first|big|old|new|little)$/.test(name)))
    return false;
  return FAMILIAR_ENDINGS.has(ending) && !ALSO_WORDS.has(ending) && parse(labels.join('.')).domain !== null;
}

const NOT_AN_ADDRESS_AFTER = /^[ -](?:bubble|boom|bust|crash|era|days|compan|framework|core|developer)/i;

function spokenWebsites(sentence: string): Website[] {
  return [...sentence.matchAll(SPOKEN)].flatMap(({ 0: said, index }) => {
    const host = said
      .replace(/ (?:dash|hyphen) /gi, '-')
      .replace(new RegExp(DOT, 'gi'), '.')
      .toLowerCase();
    const to = index + said.length;
    if (!said.includes(' ') || said.endsWith(' .NET') || NOT_AN_ADDRESS_AFTER.test(sentence.slice(to))) return [];
    if (!isSpokenWebsite(host.split('.'))) return [];
    return [{ from: index, to, name: host.replace(/^www\./, ''), url: `https://${host}` }];
  });
}

/** The web addresses in a sentence, whether written ("example.com/pricing") or said ("example dot com slash pricing"). */
export function findWebsites(sentence: string): Website[] {
  if (!/\.\S|\. (?:com|org)\b| (?:dot|punkt|punto|ponto)\b/i.test(sentence)) return [];
  const spoken = spokenWebsites(sentence);
  const written = writtenWebsites(sentence).filter((site) => !spoken.some((other) => overlap(site, other)));
  return [...spoken, ...written]
    .map((site) => withSpokenPath(sentence, withLeadingWords(sentence, site)))
    .sort((a, b) => a.from - b.from);
}
