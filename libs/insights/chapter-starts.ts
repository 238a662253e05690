// Finds where the subject changes: the cuts that make each part's vocabulary the most its own (Utiyama and Isahara, 2001).
import { isQuestion, type Sentence } from './sentences.js';
import type { Terms } from './terms.js';

/** An hour of talk gets up to nine chapters, and two hours twelve. */
const CHAPTERS_PER_ROOT_WORD = 0.09;
const CHAPTERS = { fewest: 3, most: 24 };
/** An item may have up to two chapters fewer than its length allows, if its subject changes less often. */
const COUNTS_TRIED = 3;
/** A chapter's length, as a share of the mean. */
const LENGTH = { least: 0.4, most: 2.2 };
/** The work grows with the square of the places at which a cut is tried. */
const MOST_PLACES = 300;
/** What a cut gains, in nats, from falling where someone asks a question or says that they are moving on. It loses as much between a question and its reply. */
const TURN_BONUS = 18;
const MOVES_ON =
  /\b(?:let['’]s (?:talk|move|switch|get into|turn|dive)|mov(?:e|ing) on|next (?:up|topic|question|item)|(?:switch|shift)(?:ing)? gears|tell us|(?:want|wanted|wanna)(?: to)? (?:talk|ask))\b/i;

/** An interviewer usually changes the subject with a question, or says that they are changing it. */
function turnsSubject(sentences: readonly Sentence[], index: number): boolean {
  const speaker = sentences[index]?.speaker;
  if (speaker !== undefined && speaker === sentences[index - 1]?.speaker)
    return MOVES_ON.test(sentences[index]?.text ?? '');
  const ahead = sentences.slice(index, index + (speaker === undefined ? 2 : 6));
  const end = ahead.findIndex((sentence) => sentence.speaker !== speaker);
  return ahead
    .slice(0, end < 0 ? undefined : end)
    .some(
      ({ text, words }) => (isQuestion(text) && words.length > 5 && !text.endsWith('right?')) || MOVES_ON.test(text),
    );
}

function gainAt(sentences: readonly Sentence[], index: number, named: readonly number[]): number {
  if (!turnsSubject(sentences, index)) return isQuestion(sentences[index - 1]?.text ?? '') ? -TURN_BONUS : 0;
  return TURN_BONUS * (named.some((at) => at >= index && at < index + 6) ? 1.6 : 1);
}

/** Where a cut may fall, and last the end. A recogniser's text may have no paragraphs at all. */
function placesIn(sentences: readonly Sentence[]): number[] {
  const reach = Math.max(8, Math.ceil(sentences.length / MOST_PLACES));
  const nearest = Math.floor(sentences.length / MOST_PLACES);
  const places = [0];
  for (const [index, { opensParagraph }] of sentences.entries()) {
    const distance = index - (places.at(-1) ?? 0);
    if (distance > nearest && (opensParagraph || distance > reach)) places.push(index);
  }
  return [...places, sentences.length];
}

/** The words that come more than once, as numbers, between each place and the next. */
function wordsBetween(places: readonly number[], { bySentence, byKey }: Terms): { blocks: number[][]; kinds: number } {
  const numbers = new Map<string, number>();
  for (const { key, count, surprise } of byKey.values()) {
    if (count > 1 && surprise > 0 && !key.includes(' ')) numbers.set(key, numbers.size);
  }
  const blocks = places
    .slice(1)
    .map((end, nth) =>
      bySentence.slice(places[nth], end).flatMap((keys) => keys.flatMap((key) => numbers.get(key) ?? [])),
    );
  return { blocks, kinds: numbers.size };
}

/** The index of each chapter's first sentence. `named` are the sentences that would give a chapter its title. */
export function findChapterStarts(sentences: readonly Sentence[], terms: Terms, named: readonly number[]): number[] {
  const wordsBefore = [0];
  for (const { words } of sentences) wordsBefore.push((wordsBefore.at(-1) ?? 0) + words.length);
  const words = wordsBefore.at(-1) ?? 0;
  const chapters = Math.min(
    CHAPTERS.most,
    Math.max(CHAPTERS.fewest, Math.round(Math.sqrt(words) * CHAPTERS_PER_ROOT_WORD)),
  );
  const places = placesIn(sentences);
  const { blocks, kinds } = wordsBetween(places, terms);

  // For each place and each number of chapters, the cheapest way to reach it.
  const best = places.map((): ({ cost: number; starts: number[] } | undefined)[] => []);
  best[0]![0] = { cost: 0, starts: [] };
  for (const [from, start] of places.entries()) {
    const counts = new Uint32Array(kinds);
    let seen = 0;
    let cost = -gainAt(sentences, start, named);
    for (let to = from + 1; to < places.length; to++) {
      for (const word of blocks[to - 1]!) cost -= Math.log((counts[word]!++ + 0.3) / (seen++ + 0.3 * kinds));
      const share = ((wordsBefore[places[to]!]! - wordsBefore[start]!) * chapters) / words;
      if (share > LENGTH.most) break;
      for (let made = 0; made < chapters && share >= LENGTH.least; made++) {
        const before = best[from]![made];
        if (before && before.cost + cost < (best[to]![made + 1]?.cost ?? Infinity))
          best[to]![made + 1] = { cost: before.cost + cost, starts: [...before.starts, start] };
      }
    }
  }
  const ways = best.at(-1)?.filter((way) => way !== undefined) ?? [];
  return ways.slice(-COUNTS_TRIED).sort((a, b) => a.cost - b.cost)[0]?.starts ?? [];
}
