// Each use of a name or an address in an item, as the rules and the name model see it between them.
import type { FoundName } from '../models/readers.js';
import type { Range } from '../text/range.js';
import { nearBooks, type Surroundings } from './name-types.js';
import { findNames } from './names.js';
import type { Sentence } from './sentences.js';
import { findWebsites } from './websites.js';
import { hasCapital, overlap } from './words.js';

export interface Sighting extends Range, Surroundings {
  name: string;
  url?: string;
  sentence: Sentence;
  position: number;
  /** The position of the sentence that recommends it, which may be this one. */
  recommendedAt?: number;
}

/** What the name model found, by the position of each sentence that it read. */
export type FoundNames = ReadonlyMap<number, readonly FoundName[]>;

/** Under this, the model's spans in 18 episodes were as often parts of a name, or two names, as whole ones. */
const SURE_OF_BOUNDS = 0.95;
const TWO_NAMES = /^\S+ and \S+$/;

function holds(outer: Range, inner: Range): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

/** The model adds what capitals cannot show: a name that opens a sentence, or runs on through small words. */
function withModelBounds({ text, words }: Sentence, byRules: readonly Range[], byModel: readonly FoundName[]): Range[] {
  const whole = byModel.filter(
    (name) =>
      name.confidence >= SURE_OF_BOUNDS &&
      !TWO_NAMES.test(text.slice(name.from, name.to)) &&
      words.some((word) => word.from === name.from && hasCapital(word)) &&
      words.some((word) => word.to === name.to && hasCapital(word)) &&
      byRules.every((other) => !overlap(name, other) || holds(name, other)),
  );
  const rest = byRules.filter((name) => !whole.some((other) => overlap(name, other)));
  return [...whole, ...rest].map(({ from, to }) => ({ from, to }));
}

/** The model's view of a name is that of the span which covers most of it. */
function viewOf(name: Range, byModel: readonly FoundName[]): Surroundings['seenAs'] {
  const shared = ({ from, to }: Range): number => Math.min(to, name.to) - Math.max(from, name.from);
  const [best] = byModel.filter((span) => 2 * shared(span) > name.to - name.from);
  return best ? { kind: best.kind, confidence: holds(best, name) ? best.confidence : best.confidence / 2 } : 'nothing';
}

export function sightingsIn(
  sentences: readonly Sentence[],
  language: string | undefined,
  found: FoundNames,
): Sighting[] {
  const nearBook = nearBooks(sentences);
  const names = findNames(sentences, language, nearBook);
  return sentences.flatMap((sentence, position) => {
    const { text } = sentence;
    const byModel = found.get(position);
    const websites = findWebsites(text);
    const others = withModelBounds(sentence, names[position] ?? [], byModel ?? [])
      .filter(
        (name) =>
          !websites.some((site) => overlap(site, name)) &&
          !/[@/]/.test(text.charAt(name.from - 1)) &&
          text[name.to] !== '@',
      )
      .map((name) => ({ ...name, name: text.slice(name.from, name.to), seenAs: byModel && viewOf(name, byModel) }));
    return [...websites, ...others]
      .sort((a, b) => a.from - b.from)
      .map((use) => {
        const around = {
          before: text.slice(Math.max(0, use.from - 70), use.from),
          after: text.slice(use.to, use.to + 70),
        };
        return { ...use, ...around, nearBook: nearBook[position] ?? false, sentence, position };
      });
  });
}

const LISTED = /^(?:,|,? (?:and|or|versus|vs\.?)) $|^\/$/;

/** Neighbours in a list such as "Vim, Emacs and Zed": each pair forwards, then each backwards. */
export function listedPairs(sightings: readonly Sighting[]): [Sighting, Sighting][] {
  const pairs = sightings.flatMap((left, index): [Sighting, Sighting][] => {
    const right = sightings[index + 1];
    return right?.position === left.position && LISTED.test(left.sentence.text.slice(left.to, right.from))
      ? [[left, right]]
      : [];
  });
  return [...pairs, ...pairs.map(([left, right]): [Sighting, Sighting] => [right, left]).reverse()];
}

export const QUOTE_MARGIN = 200;

/** The sentence, or of a long one the whole words within `margin` characters of the name. */
export function wordsAround({ sentence: { text }, from, to }: Sighting, margin = QUOTE_MARGIN): string {
  if (text.length <= 2 * margin) return text;
  const before = text.slice(Math.max(0, from - margin), from);
  const after = text.slice(to, to + margin);
  const opening = from > margin ? before.slice(before.search(/[\s。，、]|$/) + 1) : before;
  const closing = to + margin < text.length ? after.slice(0, Math.max(0, after.lastIndexOf(' '))) : after;
  return opening + text.slice(from, to) + closing;
}
