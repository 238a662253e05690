// A summary by a chat model: it notes the points of each part, and then sums up its notes. Each sentence keeps its evidence.
import { z } from 'zod';
import { cleanText } from '../text/clean.js';
import { callForEach, fitToBudget, MAX_OUTPUT_TOKENS, type Writer } from './budget.js';
import type { Point } from '../answers/draft.js';
import { findQuote } from './find-quote.js';
import { prompt } from './prompts.js';
import { type Line, transcript } from '../answers/source.js';

const Noted = z.object({ points: z.array(z.object({ point: z.string(), quote: z.string() })) });
const Summary = z.object({ sentences: z.array(z.object({ text: z.string(), points: z.array(z.number()) })) });
const MOST_SENTENCES = 8;
const CITATIONS_A_SENTENCE = 2;

export async function notePoints(parts: readonly Line[][], { chat, signal }: Writer): Promise<Point[]> {
  const noted = await callForEach(parts, async (lines) => {
    const messages = prompt('points', { text: transcript(lines) });
    const { points } = await chat.structured(messages, Noted, { maxOutputTokens: MAX_OUTPUT_TOKENS, signal });
    return points.map(({ point, quote }) => ({
      text: cleanText(point),
      evidence: [findQuote(quote, lines) ?? []].flat(),
    }));
  });
  return noted.flat().filter(({ evidence }) => evidence.length > 0);
}

async function sumUpOnce(points: readonly Point[], { chat, signal }: Writer): Promise<Point[]> {
  const messages = prompt('summary', { points: points.map(({ text }, index) => ({ n: index + 1, text })) });
  const { sentences } = await chat.structured(messages, Summary, { maxOutputTokens: MAX_OUTPUT_TOKENS, signal });
  return sentences
    .map(({ text, points: numbers }) => ({
      text: cleanText(text).trim(),
      evidence: numbers.flatMap((n) => points[n - 1]?.evidence ?? []).slice(0, CITATIONS_A_SENTENCE),
    }))
    .filter(({ text, evidence }) => text !== '' && evidence.length > 0)
    .slice(0, MOST_SENTENCES);
}

/** Sums up in rounds while the points do not fit one call. Empty if the model gave nothing that rests on them. */
export async function sumUp(points: readonly Point[], writer: Writer): Promise<Point[]> {
  const groups = fitToBudget(points, writer.budgetTokens, ({ text }) => JSON.stringify({ n: 100, text }));
  const summed = (await callForEach(groups, (group) => sumUpOnce(group, writer))).flat();
  return groups.length > 1 && summed.length < points.length ? sumUp(summed, writer) : summed;
}
