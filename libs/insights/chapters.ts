import type { Insights } from '../contracts/insights.js';
import { capitalised } from '../contracts/summary.js';
import type { Asked } from './asked-questions.js';
import { findChapterStarts } from './chapter-starts.js';
import { isEnglish } from './english.js';
import { isSpoken, type Sentence } from './sentences.js';
import type { Terms } from './terms.js';
import { distinct, flatten, holds, type Topic } from './topics.js';

export type FoundChapter = Insights['chapters'][number];

export interface Stretch {
  /** The indexes of its first sentence, and of the one after its last. */
  from: number;
  to: number;
  title: string;
  /** Its title is the item's own. */
  isHeading: boolean;
}

/** About a quarter of an hour of talk. Anything shorter needs no chapters. */
const FEWEST_WORDS = 2200;
const MOST_HEADINGS = 200;
const LONGEST_QUESTION_WORDS = 13;

/** The topics that a stretch has more than its share of, and has from end to end, best first. */
export function topicsWithin(topics: readonly Topic[], from: number, to: number): Topic[] {
  return topics
    .flatMap((topic) => {
      const uses = [...new Set(topic.uses.filter((at) => at >= from && at < to))];
      if (uses.length === 0) return [];
      const fifths = new Set(uses.map((at) => Math.floor(((at - from) * 5) / (to - from)))).size;
      const opens = (uses[0] ?? 0) - from < 8 ? 1.3 : 1;
      const share = uses.length / topic.uses.length;
      return [
        {
          ...topic,
          uses,
          weight: (uses.length - 0.9) ** 0.7 * share ** 0.4 * fifths ** 0.45 * opens * topic.interest ** 0.8,
        },
      ];
    })
    .sort((a, b) => b.weight - a.weight);
}

/** A question names a stretch if it comes early in it and asks about what the stretch dwells on. */
function questionsOpening(asked: readonly Asked[], from: number, to: number, own: readonly Topic[]): string[] {
  return asked
    .filter(({ at }) => at >= from && at < from + (to - from) / 4)
    .map(({ question }) => question)
    .filter((question) => question.split(' ').length <= LONGEST_QUESTION_WORDS)
    .filter((question) => own.slice(0, 5).some((topic) => topic.uses.length > 2 && holds(flatten(question), topic)));
}

/** One word says little, so it takes a second topic, but only one that is spoken of in the same breath. */
function nameOf(topic: Topic, others: readonly Topic[]): string {
  const together = (other: Topic): number => other.uses.filter((at) => topic.uses.includes(at)).length;
  const partner = others.slice(0, 4).find((other) => together(other) >= Math.max(2, other.uses.length / 3));
  return capitalised(partner && !topic.key.includes(' ') ? `${topic.label} and ${partner.label}` : topic.label);
}

export function findChapters(
  sentences: readonly Sentence[],
  terms: Terms,
  topics: readonly Topic[],
  asked: readonly Asked[],
  language: string | undefined,
): Stretch[] {
  const words = sentences.reduce((sum, sentence) => sum + sentence.words.length, 0);
  if (words < FEWEST_WORDS) return [];

  const headings = sentences.flatMap(({ section }, from) =>
    section && section !== sentences[from - 1]?.section ? [{ from, title: section }] : [],
  );
  if (headings.length >= 3 && headings.length <= MOST_HEADINGS)
    return headings.map((heading, nth) => ({
      ...heading,
      to: headings[nth + 1]?.from ?? sentences.length,
      isHeading: true,
    }));

  const english = isEnglish(language);
  const parts = findChapterStarts(sentences, terms)
    .map((from, nth, starts) => ({
      from,
      subject: topicsWithin(topics, from, starts[nth + 1] ?? sentences.length)[0]?.key,
    }))
    // Neighbours on one subject are one chapter, unless it is the subject of the whole.
    .filter(({ subject }, nth, all) => nth === 0 || subject !== all[nth - 1]?.subject || subject === topics[0]?.key);
  const taken = new Set<string>();
  return parts.map(({ from }, nth) => {
    const to = parts[nth + 1]?.from ?? sentences.length;
    const own = distinct(topicsWithin(topics, from, to), 8);
    const isOnTopic = topics.slice(0, 3).some(({ key }) => key === own[0]?.key);
    const isSmallTalk = english && nth === 0 && isSpoken(sentences[0] ?? {}) && !isOnTopic;
    const title =
      [
        ...questionsOpening(asked, from, to, own),
        ...(isSmallTalk ? ['Introduction'] : []),
        ...own.map((topic, rank) => nameOf(topic, english ? own.slice(rank + 1) : [])),
      ].find((each) => !taken.has(each)) ?? `Part ${nth + 1}`;
    taken.add(title);
    return { from, to, title, isHeading: false };
  });
}
