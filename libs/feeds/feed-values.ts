import { Parser } from 'htmlparser2';
import { parseClock } from '../extract/transcript/clock.js';
import { cleanText } from '../text/clean.js';
import { zoneMinutes } from './time-zones.js';

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?/;
const MAIL_DATE =
  /(\d{1,2} [a-z]{3,9} \d{2,4}|[a-z]{3,9} \d{1,2},? \d{4})(?:,? (\d{1,2}:\d\d(?::\d\d)?) ?(?:GMT(?=[+-]))?([+-]\d\d:?\d\d|[a-z]{1,4})?)?/i;

/** RFC 2822 or ISO 8601. A time without a known zone is taken as UTC; anything else is no date. */
export function parseFeedDate(text: string): Date | undefined {
  const tidy = text.slice(0, 100).replace(/\s+/g, ' ');
  const iso = ISO_DATE.exec(tidy);
  const [, day, time = '00:00', zone = 'Z'] = iso ?? MAIL_DATE.exec(tidy) ?? [];
  const onTheClock = Date.parse(iso ? `${day}T${time}Z` : `${day} ${time} Z`);
  const date = new Date(onTheClock - (zoneMinutes(zone) ?? 0) * 60_000);
  return date.getUTCFullYear() >= 1000 ? date : undefined;
}

/** Seconds, `MM:SS` or `HH:MM:SS`, with or without a fraction. */
export function parseDuration(text: string): number | undefined {
  if (!/^\d{1,7}(:\d{1,3}){0,2}(\.\d+)?$/.test(text)) return undefined;
  return parseClock(text) || undefined;
}

/** An absolute http or https address, with letters such as é percent-encoded. */
export function resolveAddress(address: string, base?: string): string | undefined {
  const url = address.replace(/^(feed|itpc|pcast|podcast):\/\//i, 'http://');
  if (!url || !URL.canParse(url, base)) return undefined;
  const { protocol, href } = new URL(url, base);
  return /^https?:$/.test(protocol) && href.length <= 4000 ? href : undefined;
}

export const BREAKS_LINE = /^(p|br|div|li|tr|h\d|blockquote)$/;

/** Show notes are HTML from a stranger. Only their words are kept. */
export function plainText(html: string, maxLength: number): string {
  let text = '';
  let hidden = false;
  const onTag = (name: string, opens: boolean): void => {
    if (name === 'script' || name === 'style') hidden = opens;
    if (BREAKS_LINE.test(name)) text += '\n';
  };
  new Parser({
    onopentagname: (name) => onTag(name, true),
    onclosetag: (name) => onTag(name, false),
    ontext: (words) => void (text += hidden ? '' : words),
  }).end(html.slice(0, maxLength * 10));
  const lines = text.split('\n').map((line) => line.replace(/\s+/g, ' ').trim());
  return cleanText(lines.filter(Boolean).join('\n').slice(0, maxLength));
}
