// The second reading of an item, after it is ready: the trained models choose among what the first reading found.
import { type Judge, oddsOfYes, type Readers, type Reranker } from '../models/readers.js';
import { isEnglish } from './english.js';
import type { Definitions } from './key-points.js';
import { choose } from './overview.js';
import type { ItemText, Reading } from './read-item.js';
import type { Suggestion } from './suggested-questions.js';

/**
 * The judge leans to yes when it sees the question itself in the conversation: replies that dodged one got log-odds of up
 * to 0.4, and of under -2 without it.
 */
const ODDS_IF_ASKED = 0.5;
/** The reranker gives a definition about 8, a remark on the subject about 2, and a passing mention less than 0. */
const DEFINING_SCORE = 7;

async function answered(drafts: readonly Suggestion[], judge: Judge, signal: AbortSignal): Promise<Suggestion[]> {
  const prompts = drafts.map(
    ({ question, evidence }) =>
      `${evidence}\n\nDoes the conversation above answer the question "${question}"? yes or no`,
  );
  const odds = await oddsOfYes(judge, prompts, { signal });
  return drafts.filter(({ kind }, index) => (odds[index] ?? 0) > (kind === 'asked' ? ODDS_IF_ASKED : 0));
}

/** The sentence that best says what the subject is, in whatever form, or none if no sentence does. */
async function confirmed(definitions: Definitions, reranker: Reranker, signal: AbortSignal): Promise<Definitions> {
  const { question, candidates } = definitions;
  if (candidates.length === 0) return definitions;
  const quotes = candidates.map(({ point }) => point.quote);
  const scores = await reranker.score(question, quotes, { signal });
  const best = Math.max(...scores);
  const candidate = candidates[scores.indexOf(best)];
  return { ...definitions, candidates: candidate && best > DEFINING_SCORE ? [{ ...candidate, defines: true }] : [] };
}

function askingWhat({ topic, question, candidates }: Definitions): Suggestion[] {
  return candidates.map(({ point }) => ({ kind: 'definition', topic, question, evidence: point.quote }));
}

/** Chooses the key points and the suggested questions anew, and leaves the rest as it was. */
export async function refineOverview(
  { language }: ItemText,
  reading: Reading,
  { judge, reranker }: Readers,
  signal: AbortSignal,
): Promise<Reading> {
  if (!isEnglish(language)) return reading;
  const first = reading.candidates;
  const definitions =
    reranker && (await Promise.all(first.definitions.map((each) => confirmed(each, reranker, signal))));
  const drafts = [...(definitions ?? []).flatMap(askingWhat), ...first.questions];
  const candidates = {
    ...first,
    definitions: definitions ?? first.definitions,
    questions: judge && drafts.length > 0 ? await answered(drafts, judge, signal) : drafts,
  };
  return { ...reading, ...choose(candidates, reading.mentions) };
}
