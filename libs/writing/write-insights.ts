// Has a chat model better what was found in an item without one. Whatever it says is checked against the item's text.
import { z } from 'zod';
import { type Mention, MentionType } from '../contracts/insights.js';
import { MAX_LOCATIONS, mentionKey } from '../insights/mentions.js';
import { locationOf } from '../insights/sentences.js';
import { canBeSite } from '../insights/sites.js';
import { holdsName } from '../insights/words.js';
import { cleanText } from '../text/clean.js';
import { callForEach, MAX_OUTPUT_TOKENS, type Writer } from './budget.js';
import { prompt } from './prompts.js';
import { type Line, transcript } from '../answers/source.js';

const Titles = z.object({ chapters: z.array(z.object({ n: z.number(), title: z.string() })) });
const Named = z.object({
  mentions: z.array(z.object({ name: z.string(), type: MentionType.exclude(['website']), recommended: z.boolean() })),
});
const LONGEST_TITLE = 120;

/** A title for each chapter's text, or undefined where the model gave none. It reads how each chapter begins. */
export async function writeChapterTitles(
  texts: readonly string[],
  { chat, budgetTokens, signal }: Writer,
): Promise<(string | undefined)[]> {
  if (texts.length === 0) return [];
  const bytesEach = Math.floor((budgetTokens * 3) / texts.length) - 20;
  const opening = (text: string): string => Buffer.from(text).subarray(0, bytesEach).toString();
  const messages = prompt('chapterTitles', {
    chapters: texts.map((text, index) => ({ n: index + 1, text: opening(text) })),
  });
  const { chapters } = await chat.structured(messages, Titles, { maxOutputTokens: MAX_OUTPUT_TOKENS, signal });
  return texts.map((_, index) => {
    const title = cleanText(chapters.find(({ n }) => n === index + 1)?.title ?? '').trim();
    return title !== '' && title.length <= LONGEST_TITLE ? title : undefined;
  });
}

async function mentionsIn(lines: readonly Line[], { chat, signal }: Writer): Promise<Mention[]> {
  const messages = prompt('mentions', { text: transcript(lines) });
  const { mentions } = await chat.structured(messages, Named, { maxOutputTokens: 2 * MAX_OUTPUT_TOKENS, signal });
  return mentions.flatMap(({ name, type, recommended }) => {
    const naming = name.trim().length > 1 ? lines.filter(({ text }) => holdsName(text, name.trim())) : [];
    const locations = naming.map((line) => ({
      quote: line.text,
      ...locationOf(line),
      ...(recommended && { recommended }),
    }));
    const unjudged = { site: false, stance: 'neutral' as const, opinions: [] };
    return locations.length > 0
      ? [{ name: name.trim(), type, recommended, count: locations.length, ...unjudged, locations }]
      : [];
  });
}

/** The model's mentions and the websites keep their order of notability. Names that it passed over come last, untyped. */
export async function writeMentions(parts: readonly Line[][], found: Mention[], writer: Writer): Promise<Mention[]> {
  const named = new Map<string, Mention>();
  for (const mention of (await callForEach(parts, (lines) => mentionsIn(lines, writer))).flat()) {
    const known = named.get(mentionKey(mention.name));
    const fresh = mention.locations.filter(
      ({ quote }) => !known?.locations.some((location) => location.quote === quote),
    );
    named.set(mentionKey(mention.name), {
      ...(known ?? mention),
      count: (known?.count ?? 0) + fresh.length,
      recommended: mention.recommended || (known?.recommended ?? false),
      locations: [...(known?.locations ?? []), ...fresh].slice(0, MAX_LOCATIONS),
    });
  }
  if (named.size === 0) return found;

  const confirmed: Mention[] = [];
  const passedOver: Mention[] = [];
  for (const mention of found) {
    const byModel = named.get(mentionKey(mention.name));
    named.delete(mentionKey(mention.name));
    if (mention.type === 'website') confirmed.push(mention);
    else if (byModel) confirmed.push({ ...byModel, count: Math.max(byModel.count, mention.count) });
    else passedOver.push({ ...mention, type: 'other' });
  }
  return withViewsOf(found, [...confirmed, ...named.values(), ...passedOver]);
}

/** A chat model is not asked for stances or sites, so its mentions take those of the same names as found without it. */
export function withViewsOf(found: readonly Mention[], written: readonly Mention[]): Mention[] {
  const byKey = new Map(found.map((mention) => [mentionKey(mention.name), mention]));
  return written.map((mention) => {
    const { site, stance, opinions } = byKey.get(mentionKey(mention.name)) ?? mention;
    const [advised] = mention.locations.filter(({ recommended }) => recommended);
    const isOnlyAdvised = advised !== undefined && opinions.length === 0;
    return {
      ...mention,
      site: mention.site || (site && canBeSite(mention.type)),
      stance: isOnlyAdvised ? 'praised' : stance,
      opinions: isOnlyAdvised ? [{ quote: advised.quote, ...locationOf(advised), stance: 'praised' }] : opinions,
    };
  });
}
