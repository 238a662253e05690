// Chooses the sentences that say most about an item and can be understood alone.
import type { Quote } from '../contracts/insights.js';
import type { Announcement } from './billing.js';
import { type Stretch, topicsWithin } from './chapters.js';
import { isFunctionWord } from './english.js';
import { isEmptyWord } from './nouns.js';
import { withoutLeadIn } from './plain-wording.js';
import { isQuestion, isSpoken, locationOf, type Sentence } from './sentences.js';
import { namesOfSpeakers } from './speakers.js';
import { standing } from './standing.js';
import { questionsOfTopic } from './statement-questions.js';
import { isMany } from './subjects.js';
import { distinct, isClosing, isWellKnown, type Topic } from './topics.js';
import { hasCapital, wordsOf } from './words.js';

export interface Candidate {
  /** The index of its sentence. */
  at: number;
  /** The sentence without its lead-in. */
  point: Quote;
  worth: number;
}

/** The sentences that could stand for one part of an item. */
export type Part = Candidate[];

/** The sentences that may say what one of the main topics is, the likeliest first. */
export interface Definitions {
  /** The topic's key. */
  topic: string;
  /** "What is it?" */
  question: string;
  candidates: (Candidate & { defines: boolean })[];
}

export interface Source {
  sentences: readonly Sentence[];
  topics: readonly Topic[];
  chapters: readonly Stretch[];
  /** Those who ask rather than tell. */
  interviewers: readonly string[];
  /** The host's word on what is coming, if the summary is to open with it. */
  opensWith: Sentence | undefined;
  announcements: readonly Announcement[];
}

const POINTS = { fewest: 5, most: 7 };
const CERTAIN = Number.MAX_VALUE;
/** Fewer points are better than a row of a table or a question among them. A share of the best sentence's worth. */
const LEAST_SHARE = 0.02;
const CANDIDATES_A_PART = 8;
/** "For about ten years." says nothing without its question. */
const SHORT_REPLY_WORDS = 10;
const MOST_DEFINITIONS = 24;
/** Below this, a sentence stumbles too much to be shown, however well it defines. */
const LEAST_STANDING = 0.3;
/** Where there are no chapters to go by, a part has at least this many sentences. */
const PART_SENTENCES = 12;
const TOPICS_COUNTED = 40;
/** The weight of a name that a part comes back to about eight times. A part with nothing as weighty is mostly banter. */
const DWELT_ON = 5;
/** A title, authors and dates may take up this many sentences of a document. */
const FRONT_MATTER = 40;

function pointOf(sentence: Sentence): Quote {
  // Transcribers mark a pause with an ellipsis, which reads as if something were left out.
  const quote = isSpoken(sentence) ? withoutLeadIn(sentence.text).replace(/(?<=\w\.)\.\.$/, '') : sentence.text;
  return { quote, ...locationOf(sentence) };
}

function candidatesIn({ sentences, topics, interviewers, announcements }: Source, from: number, to: number): Part {
  const within = topicsWithin(topics, from, to).slice(0, TOPICS_COUNTED);
  const overall = new Map(topics.slice(0, TOPICS_COUNTED).map(({ key, weight }) => [key, weight / topics[0]!.weight]));
  const held = new Map<number, Topic[]>();
  for (const topic of within) {
    const weight = topic.weight / Math.max(DWELT_ON, within[0]!.weight) + 1.3 * Math.sqrt(overall.get(topic.key) ?? 0);
    for (const at of topic.uses) held.set(at, [...(held.get(at) ?? []), { ...topic, weight }]);
  }
  const speakers = namesOfSpeakers(sentences.slice(from, to));
  const candidates = sentences.slice(from, to).map((sentence, offset) => {
    const own = (held.get(from + offset) ?? []).sort((a, b) => b.weight - a.weight);
    const lower = sentence.text.toLowerCase();
    const places = own.map(({ key }) => lower.indexOf(key.toLowerCase().replace(/y$/, '')));
    const namesAt = Math.min(...places.filter((place) => place >= 0));
    const substance = own.reduce((sum, { weight }, nth) => sum + weight * 0.6 ** nth, 0.1);
    const asks = interviewers.includes(sentence.speaker ?? '');
    const addresses = sentence.words.some((word) => hasCapital(word) && speakers.has(word.lower));
    const needsQuestion =
      sentence.words.length < SHORT_REPLY_WORDS && isQuestion(sentences[from + offset - 1]?.text ?? '');
    const point = pointOf(sentence);
    const worth =
      (needsQuestion ? 0.1 : 1) *
      substance ** 0.8 *
      standing(sentence, point.quote, namesAt) *
      (asks ? 0.6 : 1) *
      (addresses ? 0.6 : 1) *
      (isClosing(sentences, from + offset) ? 0.5 : 1);
    return { at: from + offset, point, worth };
  });
  const plugs = new Set(topics.flatMap(({ isSponsor, uses }) => (isSponsor ? uses : [])));
  return candidates
    .filter(({ at }) => !plugs.has(at) && !announcements.some(({ sentence }) => sentence === sentences[at]))
    .sort((a, b) => b.worth - a.worth)
    .slice(0, CANDIDATES_A_PART);
}

/** A document's first whole sentence on one of its main topics. */
function findThesis({ sentences, topics }: Source): number {
  return sentences.slice(0, FRONT_MATTER).findIndex((sentence, at) => {
    const isOnTopic = topics.slice(0, 3).some(({ uses }) => uses.includes(at));
    return !isSpoken(sentence) && isOnTopic && standing(sentence, sentence.text, 0) > 0.7;
  });
}

/** The parts are the chapters, unless those are headings, which may be of any size. */
export function findParts(source: Source): Part[] {
  const { sentences, chapters, opensWith } = source;
  const count = Math.min(POINTS.most, Math.ceil(sentences.length / PART_SENTENCES));
  const edge = (nth: number): number => Math.round((nth * sentences.length) / count);
  const stretches = chapters.some(({ isHeading }) => !isHeading)
    ? chapters
    : Array.from({ length: count }, (_, nth) => ({ from: edge(nth), to: edge(nth + 1) }));
  const parts = stretches.map(({ from, to }) => candidatesIn(source, from, to));
  const at = opensWith ? sentences.indexOf(opensWith) : findThesis(source);
  const opening = sentences[at];
  return opening ? [asCertain({ at, point: pointOf(opening) }), ...parts] : parts;
}

export function findDefinitions({ sentences, topics }: Source): Definitions[] {
  const unfamiliar = distinct(topics, 3).filter(
    (topic, rank) => (topic.isName || (rank === 0 && topic.key.includes(' '))) && !isWellKnown(topic),
  );
  return unfamiliar.slice(0, 2).map((topic) => {
    const candidates = [...new Set(topic.uses)].flatMap((at) => {
      const sentence = sentences[at]!;
      const point = pointOf(sentence);
      const namesAt = sentence.text.toLowerCase().indexOf(topic.label.toLowerCase());
      const defines = questionsOfTopic(sentence, topic, []).some(({ kind }) => kind === 'definition');
      const worth = standing(sentence, point.quote, namesAt) * (defines ? 2 : 1);
      return namesAt >= 0 && namesAt < 60 && worth > LEAST_STANDING ? [{ at, point, defines, worth }] : [];
    });
    return {
      topic: topic.key,
      question: `What ${isMany(topic) ? 'are' : 'is'} ${topic.phrase}?`,
      candidates: candidates.sort((a, b) => b.worth - a.worth).slice(0, MOST_DEFINITIONS),
    };
  });
}

/** A part of its own, so that it is in the summary whatever else is. */
export function asCertain({ at, point }: Pick<Candidate, 'at' | 'point'>): Part {
  return [{ at, point, worth: CERTAIN }];
}

function repeats(a: Candidate, b: Candidate): boolean {
  const telling = ({ point }: Candidate): Set<string> =>
    new Set(wordsOf(point.quote).flatMap(({ lower }) => (isFunctionWord(lower) || isEmptyWord(lower) ? [] : lower)));
  const [own, other] = [telling(a), telling(b)];
  const shared = [...own].filter((word) => other.has(word)).length;
  return a.point.quote === b.point.quote || (shared > 3 && shared > 0.55 * Math.min(own.size, other.size));
}

/**
 * Up to seven, in order. A part's second point counts for less than its first, so that the summary covers the whole,
 * yet a part that is only banter gives none.
 */
export function pickPoints(parts: readonly Part[]): Quote[] {
  const wanted = Math.min(POINTS.most, Math.max(POINTS.fewest, parts.length));
  const byWorth = (a: Candidate, b: Candidate): number => b.worth - a.worth;
  const ranked = parts
    .flatMap((part) => part.toSorted(byWorth).map((each, nth) => ({ ...each, worth: each.worth * 0.45 ** nth })))
    .sort(byWorth);
  const best = parts.flat().reduce((most, { worth }) => (worth < CERTAIN ? Math.max(most, worth) : most), 0);
  const picked: Candidate[] = [];
  for (const candidate of ranked) {
    if (
      picked.length < wanted &&
      candidate.worth >= best * LEAST_SHARE &&
      !picked.some((other) => repeats(candidate, other))
    )
      picked.push(candidate);
  }
  return picked.sort((a, b) => a.at - b.at).map(({ point }) => point);
}
