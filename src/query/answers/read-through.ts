import { setImmediate } from 'node:timers/promises';
import { MOST_PARTS, partsOf } from '#libs/writing/budget';
import { count } from '#libs/answers/draft';
import { type Line, linesOf, type Source } from '#libs/answers/source';
import type { Coverage } from '#libs/contracts/ask';
import type { Inquiry } from './inquiry.js';
import { coverageOf, type Shelf, type ShelvedItem } from './shelf.js';

/** Without a model, reading costs only time. This is about a hundred hours of talk. */
const MOST_WORDS_WITHOUT_MODEL = 1_000_000;
const PART_TOKENS_WITHOUT_MODEL = 20_000;
const PASSAGES_AT_ONCE = 300;

/** A few hundred passages at a time, so that a very long item is not split into sentences in one go. */
function* inParts(passages: readonly Source[], budgetTokens: number): Generator<Line[]> {
  for (let first = 0; first < passages.length; first += PASSAGES_AT_ONCE) {
    yield* partsOf([...linesOf(passages.slice(first, first + PASSAGES_AT_ONCE)).values()].flat(), budgetTokens);
  }
}

/** Hands the text of the items to `take`, in order and in parts that fit a model's budget, as far as one question may read. */
export async function readThrough(
  shelf: Shelf,
  { scope, writer, onStep, signal }: Inquiry,
  { items, inScope }: { items: readonly ShelvedItem[]; inScope: number },
  take: (part: Line[]) => void,
): Promise<Coverage> {
  onStep?.({ step: 'reading', label: `Reading ${count(items.length, 'item')} from start to end` });
  const finished: ShelvedItem[] = [];
  let partsRead = 0;
  let wordsRead = 0;
  for (const item of items) {
    const passages = await shelf.passagesOf(scope, item);
    for (const part of inParts(passages, writer?.budgetTokens ?? PART_TOKENS_WITHOUT_MODEL)) {
      await setImmediate(undefined, { signal });
      const isSpent = writer ? partsRead === MOST_PARTS : wordsRead >= MOST_WORDS_WITHOUT_MODEL;
      if (isSpent) return { ...coverageOf(finished, inScope), wordsRead };
      take(part);
      partsRead++;
      wordsRead += part.reduce((sum, { words }) => sum + words.length, 0);
    }
    finished.push(item);
  }
  return coverageOf(finished, inScope);
}
