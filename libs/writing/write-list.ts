// A list by a chat model: it reads each part of the sources on its own, and the entries are then merged.
import { z } from 'zod';
import { groupBy } from '../lists/group-by.js';
import { mentionKey } from '../insights/mentions.js';
import { cleanText } from '../text/clean.js';
import { callForEach, estimateTokens, MAX_OUTPUT_TOKENS, type Writer } from './budget.js';
import { count, type Draft, type Entry, list, unanswered, withRemovals } from '../answers/draft.js';
import { findQuote } from './find-quote.js';
import { prompt } from './prompts.js';
import { type Line, transcript } from '../answers/source.js';

const Found = z.object({ entries: z.array(z.object({ name: z.string(), quote: z.string() })) });
const Duplicates = z.object({ groups: z.array(z.array(z.number())) });

function mergeSameNames(entries: readonly Entry[]): Entry[] {
  return groupBy(entries, ({ name }) => mentionKey(name)).map((same) => ({
    ...same[0],
    evidence: same.flatMap(({ evidence }) => evidence),
  }));
}

/** The model only says which entries are the same, so merging can lose none and invent none. */
async function mergeSynonyms(entries: Entry[], { chat, budgetTokens, signal }: Writer): Promise<Entry[]> {
  const numbered = entries.map(({ name }, index) => ({ n: index + 1, name }));
  if (entries.length < 2 || estimateTokens(JSON.stringify(numbered)) > budgetTokens) return entries;
  const { groups } = await chat.structured(prompt('mergeList', { entries: numbered }), Duplicates, {
    maxOutputTokens: MAX_OUTPUT_TOKENS,
    signal,
  });
  const kept = new Set(entries);
  for (const group of groups) {
    const [first, ...others] = [...new Set(group)]
      .flatMap((n) => entries[n - 1] ?? [])
      .filter((entry) => kept.has(entry));
    for (const other of others) {
      first?.evidence.push(...other.evidence);
      kept.delete(other);
    }
  }
  return [...kept];
}

export async function writeList(request: string, parts: readonly Line[][], writer: Writer): Promise<Draft> {
  const options = { maxOutputTokens: 2 * MAX_OUTPUT_TOKENS, signal: writer.signal };
  const found = await callForEach(parts, async (lines) => {
    const { entries } = await writer.chat.structured(
      prompt('list', { text: transcript(lines), request }),
      Found,
      options,
    );
    return entries.map(({ name, quote }) => ({
      name: cleanText(name),
      evidence: [findQuote(quote, lines) ?? []].flat(),
    }));
  });
  const sound = found.flat().filter(({ evidence }) => evidence.length > 0);
  const named = mergeSameNames(sound);
  const entries = parts.length > 1 ? await mergeSynonyms(named, writer) : named;
  const draft =
    entries.length > 0
      ? list(`Found ${count(entries.length, 'entry', 'entries')}:`, entries, 'generated')
      : unanswered(undefined, 'generated');
  return withRemovals(draft, found.flat().length - sound.length);
}
