import type { Chat } from '../models/chat.js';
import type { Line } from '../answers/source.js';

/** A chat model, and how much it may be given at once. */
export interface Writer {
  chat: Chat;
  /** For the sources in one call. The instructions and the reply come on top. */
  budgetTokens: number;
  signal?: AbortSignal;
}

/** Reasoning models spend part of this before they write a word. */
export const MAX_OUTPUT_TOKENS = 2000;

/** Errs high, at three bytes a token, because some servers cut an overlong prompt without saying so. */
export function estimateTokens(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / 3);
}

/** Splits values, in order, into groups that each fit the budget. A value that alone exceeds it is a group. */
export function fitToBudget<T>(values: readonly T[], budgetTokens: number, textOf: (value: T) => string): T[][] {
  const groups: T[][] = [];
  let room = 0;
  for (const value of values) {
    const tokens = estimateTokens(textOf(value));
    if (tokens > room) {
      groups.push([]);
      room = budgetTokens;
    }
    groups.at(-1)?.push(value);
    room -= tokens;
  }
  return groups;
}

/** Bounds what one item or one question can cost. At the default budget it is about fifteen hours of talk. */
export const MOST_PARTS = 100;

export function partsOf(lines: readonly Line[], budgetTokens: number): Line[][] {
  return fitToBudget(lines, budgetTokens, ({ text, speaker, previous }) =>
    speaker === previous?.speaker ? `${text} ` : `${speaker}: ${text} `,
  );
}

const CALLS_AT_ONCE = 4;

/** The results, in order, of a model call for each value. */
export async function callForEach<T, Result>(
  values: readonly T[],
  call: (value: T) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let first = 0; first < values.length; first += CALLS_AT_ONCE) {
    results.push(...(await Promise.all(values.slice(first, first + CALLS_AT_ONCE).map(call))));
  }
  return results;
}
