// The second reading of an item, after it is ready: the trained models choose among what the first reading found.
import { type Judge, oddsOfYes, type Readers, type Reranker } from '../models/readers.js';
import { isEnglish } from './english.js';
import type { Definitions } from './key-points.js';
import { choose } from './overview.js';
import type { ItemText, Reading } from './read-item.js';
import type { Suggestion } from './suggested-questions.js';

/** Of 60 suggestions for 17 recordings, those under these log-odds were mostly dodged, or answered only in part. */
const ANSWERED_ODDS = 0.7;
/** The reranker gives a definition about 8, a remark on the subject about 2, and a passing mention less than 0. */
const DEFINING_SCORE = 7;

async function answered(drafts: readonly Suggestion[], judge: Judge, signal: AbortSignal): Promise<Suggestion[]> {
  const prompts = drafts.map(
    ({ question, evidence }) =>
      `${evidence}\n\nDoes the conversation above answer the question "${question}"? yes or no`,
  );
  const odds = await oddsOfYes(judge, prompts, { signal });
  return drafts.filter((_, index) => (odds[index] ?? 0) > ANSWERED_ODDS);
}

/** The sentence that best says what the subject is, in whatever form, or none if no sentence does. */
async function confirmed(
  { subject, candidates }: Definitions,
  reranker: Reranker,
  signal: AbortSignal,
): Promise<Definitions> {
  if (candidates.length === 0) return { subject, candidates };
  const scores = await reranker.score(
    `what is ${subject}`,
    candidates.map(({ point }) => point.quote),
    { signal },
  );
  const best = Math.max(...scores);
  const candidate = candidates[scores.indexOf(best)];
  return { subject, candidates: candidate && best > DEFINING_SCORE ? [{ ...candidate, defines: true }] : [] };
}

/** Chooses the key points and the suggested questions anew, and leaves the rest as it was. */
export async function refineOverview(
  { language }: ItemText,
  reading: Reading,
  { judge, reranker }: Readers,
  signal: AbortSignal,
): Promise<Reading> {
  if (!isEnglish(language)) return reading;
  const { definitions, questions } = reading.candidates;
  const candidates = {
    ...reading.candidates,
    definitions: reranker
      ? await Promise.all(definitions.map((each) => confirmed(each, reranker, signal)))
      : definitions,
    questions: judge && questions.length > 0 ? await answered(questions, judge, signal) : questions,
  };
  return { ...reading, ...choose(candidates, reading.mentions) };
}
