import { ItemFailure } from '../contracts/item-failure.js';
import { allNamed } from '../extract/html/tree.js';
import { normaliseLabel } from '../text/normalise.js';
import { attributeOf, parseLenientXml } from './lenient-xml.js';

export interface Subscription {
  /** As it was written, which may not be an address at all. */
  url: string;
  title?: string;
}

/** Every feed in the file, at any depth of folders. */
export function parseOpml(bytes: Buffer): Subscription[] {
  const subscriptions = allNamed(parseLenientXml(bytes), 'outline')
    .map((outline) => ({
      url: attributeOf(outline, 'xmlurl'),
      title: normaliseLabel((attributeOf(outline, 'text') || attributeOf(outline, 'title')).slice(0, 200)),
    }))
    .filter(({ url }) => url);
  if (subscriptions.length > 0) return subscriptions;
  throw new ItemFailure('unsupported_format', 'This is not an OPML list of feeds: no <outline> in it has an xmlUrl.');
}
