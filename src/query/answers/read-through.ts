import { MOST_PARTS, partsOf } from '#libs/answers/budget';
import { count } from '#libs/answers/draft';
import { type Line, linesOf } from '#libs/answers/source';
import type { Coverage } from '#libs/contracts/ask';
import type { Inquiry } from './inquiry.js';
import { coverageOf, type Shelf, type ShelvedItem } from './shelf.js';

/** Without a model, reading costs only time. This is about a hundred hours of talk. */
const MOST_WORDS_WITHOUT_MODEL = 1_000_000;
const PART_TOKENS_WITHOUT_MODEL = 20_000;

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
    signal?.throwIfAborted();
    const lines = [...linesOf(await shelf.passagesOf(scope, item)).values()].flat();
    for (const part of partsOf(lines, writer?.budgetTokens ?? PART_TOKENS_WITHOUT_MODEL)) {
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
