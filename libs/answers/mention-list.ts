// Lists what items mention or recommend, from what was recorded of each when it was added.
import type { Mention, MentionType, Quote } from '../contracts/insights.js';
import { groupBy } from '../lists/group-by.js';
import { mentionKey } from '../insights/mentions.js';
import { locationOf } from '../insights/sentences.js';
import { count, type Draft, type Entry, list, quotedPoint, unanswered } from './draft.js';
import type { MentionsIntent } from './mentions-intent.js';
import { termsFound } from './matching.js';
import { termsOf } from './question.js';
import type { Evidence } from './source.js';

export interface ItemMentions {
  itemId: string;
  title: string;
  speakers: string[];
  mentions: Mention[];
  advice: Quote[];
}

const CITATIONS_AN_ENTRY = 3;
const NOUNS: Record<MentionType, [string, string]> = {
  website: ['website', 'websites'],
  book: ['book', 'books'],
  person: ['person', 'people'],
  product: ['product or tool', 'products and tools'],
  organization: ['organisation', 'organisations'],
  place: ['place', 'places'],
  other: ['thing', 'things'],
};

function namesOf(speaker: string | undefined): string[] {
  return speaker?.toLowerCase().split(' ') ?? [];
}

/** Entries for the same thing become one, which cites each item that names it before it cites any twice. */
export function mergeEntries(entries: readonly Entry[]): Entry[] {
  const keyOf = ({ name, url }: Entry): string => (url ? `/${name.toLowerCase()}` : mentionKey(name));
  // What several items name comes first; the rest keep their order.
  return groupBy(entries, keyOf)
    .sort((a, b) => b.length - a.length)
    .map((same) => ({
      ...same[0],
      recommended: same.find(({ recommended }) => recommended)?.recommended ?? same[0].recommended,
      evidence: (same.length > 1 ? same.flatMap(({ evidence }) => evidence.slice(0, 1)) : same[0].evidence).slice(
        0,
        CITATIONS_AN_ENTRY,
      ),
    }));
}

/** Undefined when the question narrows the list in a way that the mentions cannot settle. */
export function listMentions(
  { types, recommended, qualifiers }: MentionsIntent,
  items: readonly ItemMentions[],
): Draft | undefined {
  const speakerNames = new Set(items.flatMap(({ speakers }) => speakers.flatMap(namesOf)));
  const speaker = qualifiers.filter((word) => speakerNames.has(word));
  const topic = termsOf(qualifiers.filter((word) => !speakerNames.has(word)).join(' '), 'en');
  if (topic.length > 0 && types.length === 0) return undefined;

  const fits = (quote: Quote): boolean =>
    speaker.every((word) => namesOf(quote.speaker).includes(word)) &&
    (topic.length === 0 || termsFound(quote.quote, topic, 'en').length > 0);
  const entries = items.flatMap(({ itemId, title, mentions, advice }): Entry[] => {
    const cite = (quote: Quote): Evidence => ({ itemId, title, quote: quote.quote, ...locationOf(quote) });
    const named = mentions.map(({ name, type, url, locations, ...mention }) => {
      const evidence = locations
        .filter((location) => fits(location) && (!recommended || location.recommended))
        .map(cite);
      return { name, type, url, recommended: mention.recommended, evidence };
    });
    const unnamed = (recommended && types.length === 0 ? advice : [])
      .filter(fits)
      .map((quote) => quotedPoint(cite(quote)));
    return [
      ...named.filter(({ evidence }) => evidence.length > 0),
      ...unnamed.map(({ text, evidence }) => ({ name: text, recommended, evidence })),
    ];
  });

  const merged = mergeEntries(entries);
  const [one, many] = NOUNS[types.length === 1 && types[0] ? types[0] : 'other'];
  const verb = recommended ? 'recommended' : 'mentioned';
  if (merged.length > 0)
    return list(
      `${count(merged.length, one, many)} ${merged.length === 1 ? 'is' : 'are'} ${verb}:`,
      merged,
      'extractive',
    );
  if (topic.length > 0) return undefined;
  return unanswered(`Found no ${many} that are ${verb}.`);
}
