// The second reading of an item, after it is ready: the trained models choose among what the first reading found.
import { oddsOfYes, type Readers } from '../models/readers.js';
import type { ItemText, Reading } from './read-item.js';

/** Gives the summary, key points, chapters, topics and suggested questions anew, and the rest as it was. */
export async function refineOverview(
  _text: ItemText,
  reading: Reading,
  { judge }: Readers,
  signal: AbortSignal,
): Promise<Reading> {
  const { answeredBy } = reading;
  if (!judge || answeredBy.length === 0) return reading;
  const prompts = answeredBy.map(
    ({ question, reply }) => `${reply}\n\nDoes the conversation above answer the question "${question}"? yes or no`,
  );
  const odds = await oddsOfYes(judge, prompts, { signal });
  const unanswered = answeredBy.filter((_, index) => (odds[index] ?? 0) < 0).map(({ question }) => question);
  return { ...reading, suggestedQuestions: reading.suggestedQuestions.filter((each) => !unanswered.includes(each)) };
}
