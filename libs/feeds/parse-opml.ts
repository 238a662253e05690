import { decodeHTMLStrict } from 'entities';
import { ItemFailure } from '../contracts/item-failure.js';
import { declaredEncoding } from '../extract/html/declared-encoding.js';
import { cleanText } from '../text/clean.js';
import { decodeText } from '../text/decode.js';
import { normaliseLabel } from '../text/normalise.js';

export interface Subscription {
  /** As it was written, which may not be an address at all. */
  url: string;
  title?: string;
}

/**
 * Every feed in the file, at any depth of folders. Exporters leave quotes and whole tags unescaped in descriptions,
 * where a parser would end the element and lose its address, so each outline is searched for its attributes instead.
 */
export function parseOpml(bytes: Buffer): Subscription[] {
  const text = decodeText(bytes, { declared: declaredEncoding(bytes) }).replace(/<!--[^]*?(?:-->|$)/g, '');
  const subscriptions = text
    .split(/<outline\b/i)
    .slice(1)
    .map((outline) => ({
      url: attribute(outline, 'xmlUrl'),
      title: normaliseLabel((attribute(outline, 'text') || attribute(outline, 'title')).slice(0, 200)),
    }))
    .filter(({ url }) => url);
  if (subscriptions.length > 0) return subscriptions;
  throw new ItemFailure('unsupported_format', 'This is not an OPML list of feeds: no <outline> in it has an xmlUrl.');
}

function attribute(outline: string, name: string): string {
  const [, , value = ''] = new RegExp(`\\s${name}\\s*=\\s*(["'])([^]*?)\\1`, 'i').exec(outline) ?? [];
  return cleanText(decodeHTMLStrict(value)).trim();
}
