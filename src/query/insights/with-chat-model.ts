// Has a chat model better what was found in an item without one, and says what it could not do.
import { estimateTokens, MOST_PARTS, partsOf, type Writer } from '#libs/writing/budget';
import { type Line, linesOf } from '#libs/answers/source';
import { writeChapterTitles, writeMentions } from '#libs/writing/write-insights';
import { notePoints, sumUp } from '#libs/writing/write-summary';
import type { Reading } from '#libs/insights/read-item';
import { locationOf } from '#libs/insights/sentences';
import { ProviderError } from '#libs/models/call';
import type { Passage } from '#libs/text/passage';
import type { ItemEntity } from '#src/library/items/item.entity';
import { log } from '#src/platform/logging/log';
import type { Findings } from './insights-store.js';
import type { WrittenSentence } from './item-insights.entity.js';

interface Outcome extends Findings {
  /** For the item: what the model was to write and did not. */
  warnings: string[];
}

/** Either is absent when no model is configured for its task. */
export interface ItemWriters {
  forSummary: Writer | undefined;
  forMentions: Writer | undefined;
}

/** A text this short is its own summary, and is not worth a call. */
const FEWEST_WORDS_FOR_MODEL = 200;
const WARNING_OPENS = 'The chat model did not write';

export function isChatWarning(warning: string): boolean {
  return warning.startsWith(WARNING_OPENS);
}

function warningOf(unwritten: readonly string[], cause: string): string {
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(unwritten);
  return `${WARNING_OPENS} this item's ${list}, so what was found without it is shown. ${cause}`;
}

export async function withChatModel(
  item: ItemEntity,
  passages: readonly Passage[],
  reading: Reading,
  { forSummary, forMentions }: ItemWriters,
): Promise<Outcome> {
  const asRead = { ...reading, writtenSummary: null, hasWrittenChapters: false, hasWrittenMentions: false };
  const writer = forSummary ?? forMentions;
  if (!writer || reading.wordCount < FEWEST_WORDS_FOR_MODEL) return { ...asRead, warnings: [] };

  const tokens = passages.reduce((sum, { text }) => sum + estimateTokens(text), 0);
  if (tokens > MOST_PARTS * writer.budgetTokens) {
    const unwritten = [...(forSummary ? ['summary'] : []), ...(forMentions ? ['mentions'] : [])];
    const cause = `The item is longer than ${MOST_PARTS} prompts of EARMARK_CONTEXT_TOKENS.`;
    return { ...asRead, warnings: [warningOf(unwritten, cause)] };
  }

  const unwrittenByCause = new Map<string, string[]>();
  /** An outage is passed on, so that the job waits for it to end. */
  async function unlessRefused<Result>(what: string, writing: Promise<Result>): Promise<Result | undefined> {
    try {
      return await writing;
    } catch (error) {
      if (!(error instanceof ProviderError) || error.retryAfterMs !== undefined) throw error;
      log.warn({ itemId: item.id, err: error }, 'The chat model failed, so what was found without it is kept');
      unwrittenByCause.set(error.message, [...(unwrittenByCause.get(error.message) ?? []), what]);
      return undefined;
    }
  }

  const about = { itemId: item.id, title: item.title, language: item.language ?? undefined };
  const lines = [...linesOf(passages.map((passage, ordinal) => ({ ...passage, ...about, ordinal }))).values()].flat();
  const parts = partsOf(lines, writer.budgetTokens);
  const untitled = item.chapters.length === 0 ? reading.chapterTexts : [];
  const summary = forSummary && (await unlessRefused('summary', writeSummary(parts, forSummary)));
  const titles = forSummary && (await unlessRefused('chapter titles', writeChapterTitles(untitled, forSummary)));
  const mentions =
    forMentions && (await unlessRefused('mentions', writeMentions(parts, reading.mentions, forMentions)));
  return {
    ...reading,
    writtenSummary: summary ?? null,
    chapters: reading.chapters.map((chapter, index) => ({ ...chapter, title: titles?.[index] ?? chapter.title })),
    hasWrittenChapters: titles?.some(Boolean) ?? false,
    mentions: mentions ?? reading.mentions,
    hasWrittenMentions: mentions !== undefined && mentions !== reading.mentions,
    warnings: [...unwrittenByCause].map(([cause, unwritten]) => warningOf(unwritten, cause)),
  };
}

async function writeSummary(parts: Line[][], writer: Writer): Promise<WrittenSentence[]> {
  const points = await sumUp(await notePoints(parts, writer), writer);
  if (points.length === 0) throw new ProviderError('Nothing in its reply could be found in the item.', undefined);
  return points.map(({ text, evidence }) => ({
    text,
    quotes: evidence.map((each) => ({ quote: each.quote, ...locationOf(each) })),
  }));
}
