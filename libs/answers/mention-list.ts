// Lists what items mention or recommend, from what was recorded of each when it was added.
import type { Mention, MentionType, Quote } from '../contracts/insights.js';
import { groupBy } from '../lists/group-by.js';
import { bareAddress } from '../insights/addresses.js';
import { mentionKey } from '../insights/mentions.js';
import { locationOf } from '../insights/sentences.js';
import { count, type Draft, type Entry, list, quotedPoint, unanswered, withNotice } from './draft.js';
import type { MentionsIntent } from './mentions-intent.js';
import { termsFound, termsOf } from './matching.js';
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
  const keyOf = ({ name, type }: Entry): string => (type === 'website' ? `/${name.toLowerCase()}` : mentionKey(name));
  // What several items name comes first; the rest keep their order.
  return groupBy(entries, keyOf)
    .sort((a, b) => b.length - a.length)
    .map((same) => ({
      ...same[0],
      url: same.find(({ url }) => url)?.url,
      recommended: same.find(({ recommended }) => recommended)?.recommended ?? same[0].recommended,
      evidence: (same.length > 1 ? same.flatMap(({ evidence }) => evidence.slice(0, 1)) : same[0].evidence).slice(
        0,
        CITATIONS_AN_ENTRY,
      ),
    }));
}

/** A site that is both named and spelled out is one entry, under its address. */
function withoutNamesakes(entries: readonly Entry[]): Entry[] {
  const spelledOut = new Set(entries.flatMap(({ type, url }) => (type === 'website' && url ? bareAddress(url) : [])));
  return entries.filter(({ type, url }) => type === 'website' || !url || !spelledOut.has(bareAddress(url)));
}

/** The text gives what the entry's name does not: who said what of it, or where the site is. */
function lineOf({ name, type, url, evidence: [first] }: Entry, { stance, types }: MentionsIntent): string {
  if (stance && first) return `${name}: “${first.quote}”${first.speaker ? ` (${first.speaker})` : ''}`;
  return url && type !== 'website' && types.includes('website') ? `${name} (${bareAddress(url)})` : name;
}

function listed(heading: string, entries: readonly Entry[], intent: MentionsIntent): Draft {
  const draft = list(
    heading,
    entries.map((entry) => ({ ...entry, name: lineOf(entry, intent) })),
    'extractive',
  );
  return {
    ...draft,
    entries: draft.entries?.map((entry, index) => ({ ...entry, name: entries[index]?.name ?? entry.name })),
  };
}

/** Undefined when the question narrows the list in a way that the mentions cannot settle. */
export function listMentions(intent: MentionsIntent, items: readonly ItemMentions[]): Draft | undefined {
  const { types, recommended, stance, qualifiers } = intent;
  const speakerNames = new Set(items.flatMap(({ speakers }) => speakers.flatMap(namesOf)));
  const speaker = qualifiers.filter((word) => speakerNames.has(word));
  const topic = termsOf(qualifiers.filter((word) => !speakerNames.has(word)).join(' '), 'en');
  if (topic.length > 0 && (types.length === 0 || stance)) return undefined;

  const fits = (quote: Quote): boolean =>
    speaker.every((word) => namesOf(quote.speaker).includes(word)) &&
    (topic.length === 0 || termsFound(quote.quote, topic, 'en').length > 0);
  const entries = items.flatMap(({ itemId, title, mentions, advice }): Entry[] => {
    const cite = (quote: Quote): Evidence => ({ itemId, title, quote: quote.quote, ...locationOf(quote) });
    const named = mentions.map(({ name, type, url, locations, opinions, ...mention }) => {
      const quotes = stance
        ? opinions.filter((opinion) => opinion.stance === stance)
        : locations.filter((location) => !recommended || location.recommended);
      const evidence = quotes.filter(fits).map(cite);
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

  const merged = mergeEntries(withoutNamesakes(entries));
  const [one, many] = NOUNS[types.length === 1 && types[0] ? types[0] : 'other'];
  const verb = stance ? `${stance} by name` : recommended ? 'recommended' : 'mentioned';
  if (merged.length > 0) {
    const draft = listed(
      `${count(merged.length, one, many)} ${merged.length === 1 ? 'is' : 'are'} ${verb}:`,
      merged,
      intent,
    );
    const message =
      'Only plainly worded opinions of things that have a name are listed. Ask about one subject for more.';
    return stance ? withNotice(draft, { code: 'best_effort_list', message }) : draft;
  }
  // People also like and dislike what has no name, which only the passages can tell.
  if (topic.length > 0 || stance) return undefined;
  if (recommended) return unanswered(`Found no ${many} that are recommended outright. Try asking what was liked.`);
  return unanswered(`Found no ${many} that are mentioned.`);
}
