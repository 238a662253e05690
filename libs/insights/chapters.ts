// Finds where the subject changes, by comparing the words before and after each point (Hearst's TextTiling).
import type { Insights } from '../contracts/insights.js';
import { isQuestion, type Sentence } from './sentences.js';
import { distinctTopics, rankTerms, type Terms } from './topics.js';

export type FoundChapter = Insights['chapters'][number];

/** About a quarter of an hour of talk. Anything shorter needs no chapters. */
const FEWEST_WORDS = 2200;
const WORDS_A_CHAPTER = 1200;
const MOST_CHAPTERS = 24;
const MOST_HEADINGS = 200;
const WINDOW_SENTENCES = 30;

function countKeys(sentences: readonly string[][]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const keys of sentences) for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function cohesionAt(index: number, { bySentence, byKey }: Terms): number {
  const before = countKeys(bySentence.slice(Math.max(0, index - WINDOW_SENTENCES), index));
  const after = countKeys(bySentence.slice(index, index + WINDOW_SENTENCES));
  // A term that runs through the whole item cannot show where one part ends.
  const weigh = (key: string, count = 0): number => {
    const term = byKey.get(key);
    return term && term.count > 1 ? Math.sqrt(count) * term.surprise * Math.log(1 + bySentence.length / term.count) : 0;
  };
  const norm = (counts: Map<string, number>): number =>
    Math.hypot(...[...counts].map(([key, count]) => weigh(key, count)));
  const shared = [...before].reduce((sum, [key, count]) => sum + weigh(key, count) * weigh(key, after.get(key)), 0);
  return shared / (norm(before) * norm(after) || 1);
}

/** An interviewer usually changes the subject with a question, or says that they are changing it. */
function turnsSubject(sentences: readonly Sentence[], index: number): boolean {
  const opening = sentences.slice(index, index + 3);
  const announces =
    /\b(?:let['’]s (?:talk|move|switch|get into|turn)|moving on|next (?:up|topic|question)|switch(?:ing)? gears)\b/i;
  return opening.some(
    ({ text, speaker }) => speaker === opening[0]?.speaker && (isQuestion(text) || announces.test(text)),
  );
}

function findBoundaries(sentences: readonly Sentence[], terms: Terms, chapters: number): number[] {
  const shortest = sentences.length / chapters / 2;
  const stride = Math.ceil(sentences.length / 2000);
  const openings = [...sentences.keys()].filter((index) => sentences[index]?.opensParagraph);
  const dips = openings
    .filter((index, nth) => nth % stride === 0 && index < sentences.length - shortest)
    .map((index) => ({ index, cohesion: cohesionAt(index, terms) * (turnsSubject(sentences, index) ? 0.6 : 1) }))
    .sort((a, b) => a.cohesion - b.cohesion);
  const boundaries = [0];
  for (const { index } of dips) {
    if (boundaries.length < chapters && boundaries.every((other) => Math.abs(other - index) >= shortest))
      boundaries.push(index);
  }
  return boundaries.sort((a, b) => a - b);
}

/** The topics that this part has more than its share of. */
function titleOf(keys: readonly string[][], terms: Terms): string | undefined {
  const own = [...countKeys(keys)].flatMap(([key, count]) => {
    const term = terms.byKey.get(key);
    return term ? [{ ...term, count, surprise: Math.min(5, term.surprise) * Math.sqrt(count / term.count) }] : [];
  });
  const ranked = rankTerms(
    own,
    ({ key, count, surprise }) => Math.log(count + 0.1) * surprise * (key.includes(' ') ? 1.3 : 1),
  );
  const title = new Intl.ListFormat('en-GB').format(distinctTopics(ranked, 3).map(({ label }) => label));
  return title.replace(/^\p{Ll}+(?![\p{L}.])/u, (word) => word.charAt(0).toUpperCase() + word.slice(1)) || undefined;
}

/** Where each chapter begins, as an index into the sentences, and its title. Headings are used if there are any. */
export function findChapters(sentences: readonly Sentence[], terms: Terms): { first: number; title: string }[] {
  const words = sentences.reduce((sum, sentence) => sum + sentence.words.length, 0);
  if (words < FEWEST_WORDS) return [];

  const headings = sentences.flatMap(({ section }, first) =>
    section && section !== sentences[first - 1]?.section ? [{ first, title: section }] : [],
  );
  if (headings.length >= 3 && headings.length <= MOST_HEADINGS) return headings;

  const boundaries = findBoundaries(
    sentences,
    terms,
    Math.min(MOST_CHAPTERS, Math.max(3, Math.round(words / WORDS_A_CHAPTER))),
  );
  return boundaries.map((first, nth) => ({
    first,
    title: titleOf(terms.bySentence.slice(first, boundaries[nth + 1]), terms) ?? `Part ${nth + 1}`,
  }));
}
