import type { Insights } from '../contracts/insights.js';
import { capitalised } from '../contracts/summary.js';
import type { Asked } from './asked-questions.js';
import { steeredTo } from './billing.js';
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
const LONGEST_TITLE_WORDS = 13;
/** The weight of a phrase that a stretch uses three or four times. With nothing weightier, it has no subject of its own. */
const LEAST_WEIGHT = 2.6;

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
          weight:
            Math.max(0.1, uses.length - (topic.isName || topic.key.includes(' ') ? 1 : 2)) ** 0.7 *
            share ** 0.5 *
            fifths ** 0.45 *
            opens *
            topic.interest ** 0.8,
        },
      ];
    })
    .sort((a, b) => b.weight - a.weight);
}

/** Something said that could be a title: a question, or what the talk is steered to. */
interface Cue {
  at: number;
  title: string;
}

function cuesIn(sentences: readonly Sentence[], asked: readonly Asked[]): Cue[] {
  const steers = sentences.flatMap((sentence, at) => {
    const subject = isSpoken(sentence) ? steeredTo(sentence.text) : undefined;
    return subject && /^(?!an? \S+$)\S+ /.test(subject) ? [{ at, title: capitalised(subject) }] : [];
  });
  return [...asked.map(({ at, question }) => ({ at, title: question })), ...steers]
    .filter(({ title }) => title.split(' ').length <= LONGEST_TITLE_WORDS)
    .sort((a, b) => a.at - b.at);
}

/** A cue names a stretch if it comes early in it and holds something that the stretch dwells on. */
function titlesCued(cues: readonly Cue[], from: number, to: number, own: readonly Topic[]): string[] {
  return cues
    .filter(({ at }) => at >= from && at < from + (to - from) / 4)
    .map(({ title }) => title)
    .filter((title) => own.slice(0, 5).some((topic) => topic.uses.length > 2 && holds(flatten(title), topic)));
}

/** One word says little, so it takes a second topic, but only one that is spoken of in the same breath. */
function nameOf(topic: Topic, others: readonly Topic[]): string {
  const together = (other: Topic): number => other.uses.filter((at) => topic.uses.includes(at)).length;
  const partner = others
    .slice(0, 4)
    .find((other) => other.interest > 0.38 && together(other) >= Math.max(2, other.uses.length / 3));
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
  const cues = english ? cuesIn(sentences, asked) : [];
  const starts = findChapterStarts(
    sentences,
    terms,
    cues.map(({ at }) => at),
  );
  const parts = starts
    .map((from, nth) => {
      const to = starts[nth + 1] ?? sentences.length;
      const own = topicsWithin(topics, from, to);
      const hasSubject = (own[0]?.weight ?? 0) >= LEAST_WEIGHT || titlesCued(cues, from, to, own).length > 0;
      return { from, subject: own[0]?.key, hasSubject };
    })
    .filter(({ subject, hasSubject }, nth, all) => {
      const before = all[nth - 1];
      // Neighbours on one subject are one chapter, unless it is the subject of the whole.
      const goesOn = subject === before?.subject && subject !== topics[0]?.key;
      // A stretch without a subject is the tail of the one before, but a chapter takes only one such.
      return !before || !(goesOn || (!hasSubject && before.hasSubject && nth > 1));
    });
  if (parts.length < 2) return [];
  const taken = new Set<string>();
  return parts.map(({ from }, nth) => {
    const to = parts[nth + 1]?.from ?? sentences.length;
    const own = distinct(topicsWithin(topics, from, to), 8);
    const isOnTopic = topics.slice(0, 3).some(({ key }) => key === own[0]?.key);
    const isSmallTalk = english && nth === 0 && isSpoken(sentences[0] ?? {}) && !isOnTopic;
    const title =
      [
        ...titlesCued(cues, from, to, own),
        ...(isSmallTalk ? ['Introduction'] : []),
        ...own.map((topic, rank) => nameOf(topic, english ? own.slice(rank + 1) : [])),
      ].find((each) => !taken.has(each)) ?? `Part ${nth + 1}`;
    taken.add(title);
    return { from, to, title, isHeading: false };
  });
}
