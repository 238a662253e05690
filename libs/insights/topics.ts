// Which of an item's subjects it is about.
import { hasClass } from './english.js';
import { singular } from './nouns.js';
import { isSpoken, type Sentence } from './sentences.js';
import type { Subject } from './subjects.js';
import { isAcronym, wordsOf } from './words.js';

export interface Topic extends Subject {
  weight: number;
  isBilled: boolean;
  isSponsor: boolean;
  /** Other episodes of the show dwell on it too. */
  isUsual: boolean;
  /** The share of the item's tenths in which it comes up. */
  spread: number;
}

export interface Billing {
  title: string;
  /** What the publisher and the host say that it is about. */
  billed: string;
  /** Its first few hundred words. */
  opening: string;
  /** The sentences that name its sponsors. */
  sponsors: string;
  siblingTexts: readonly string[];
}

/** A name that comes more often than this is talked about, whoever pays for the show. */
const MOST_SPONSOR_USES = 15;
const PARTS = 10;
/** Only so many are looked for in other texts. The rest are used too little to lead. */
const CONTENDERS = 50;

/** So that "how to learn" holds "learning". */
const ACTIVITY = /(?<=\w{4})ing\b/g;

export function flatten(text: string): string {
  return ` ${wordsOf(text)
    .map(({ lower }) => singular(lower).replace(ACTIVITY, ''))
    .join(' ')} `;
}

/** Takes a flattened text. */
export function holds(text: string, { key }: Subject): boolean {
  return text.includes(` ${key.toLowerCase().replace(ACTIVITY, '')} `);
}

/** The last minutes of a long talk go to plugs, regular segments and thanks. */
export function isClosing(sentences: readonly Sentence[], at: number): boolean {
  return at > Math.max(200, sentences.length * 0.88) && isSpoken(sentences[at] ?? {});
}

/** How many of the show's other episodes use it over a third as much. */
function episodesSharing({ label, uses }: Subject, siblingTexts: readonly string[]): number {
  return siblingTexts.filter((text) => text.split(` ${label}`, 2 + uses.length / 3).length > 1 + uses.length / 3)
    .length;
}

/**
 * Most important first. A topic is used often and all through the item. It counts for more if the item is billed with
 * it, and for less if the show is always on about it. The factors were set by reading the topics of 48 podcast episodes.
 */
export function rankTopics(
  subjects: readonly Subject[],
  sentences: readonly Sentence[],
  { title, billed, opening, sponsors, siblingTexts }: Billing,
): Topic[] {
  const [titled, billing, opens, sponsoring] = [flatten(title), flatten(billed), flatten(opening), flatten(sponsors)];
  const byWeight = (a: { weight: number }, b: { weight: number }): number => b.weight - a.weight;
  return subjects
    .map((subject) => {
      const { uses } = subject;
      const parts = new Set(uses.map((at) => Math.floor((at * PARTS) / sentences.length))).size;
      const count = uses.reduce((sum, at) => sum + (isClosing(sentences, at) ? 0.4 : 1), 0);
      const isTitled = holds(titled, subject);
      const isBilled = isTitled || holds(billing, subject);
      const isEarly = uses.length > 3 && holds(opens, subject);
      const isSponsor = subject.isName && !isBilled && uses.length < MOST_SPONSOR_USES && holds(sponsoring, subject);
      // An everyday word is as telling as a name once the item is billed with it.
      const interest = Math.max(subject.interest, isBilled ? 0.6 : 0) * (isSponsor ? 0.2 : 1);
      const prominence = isTitled ? 2.4 : isBilled ? 1.6 : isEarly ? 1.3 : 1;
      const weight = Math.max(0.1, count - 0.8) ** 0.55 * parts ** 0.25 * interest * prominence;
      return { ...subject, interest, isBilled, isSponsor, spread: parts / PARTS, weight };
    })
    .sort(byWeight)
    .map((topic, rank) => {
      const sharing = rank < CONTENDERS ? episodesSharing(topic, siblingTexts) : 0;
      const discount = 0.75 ** sharing;
      return { ...topic, weight: topic.weight * discount, interest: topic.interest * discount, isUsual: sharing > 0 };
    })
    .sort(byWeight);
}

/** Nobody needs to be told what the show is always on about, or what a famous firm or a country is. */
export function isWellKnown({ isUsual, label }: Topic): boolean {
  return isUsual || hasClass(label.toLowerCase(), 'Organization', 'Country', 'City');
}

/** The first of `ranked`, without two of which one is a part, another spelling or the initials of the other. */
export function distinct<T extends Subject>(ranked: readonly T[], limit: number): T[] {
  const kept: T[] = [];
  const letters = ({ key }: T): string =>
    key
      .toLowerCase()
      .replace(/[ -]/g, '')
      .replace(/ing$|\.js$/, '');
  const initials = ({ label }: T): string => label.replace(/(?<=\S)\S| /g, '').toUpperCase();
  const repeats = (a: T, b: T): boolean =>
    ` ${a.key} `.toLowerCase().includes(` ${b.key} `.toLowerCase()) ||
    letters(a) === letters(b) ||
    (a.isName && b.isName && (b.key.length > 4 || isAcronym(a.label)) && a.key.startsWith(b.key)) ||
    initials(a) === b.label;
  for (const subject of ranked) {
    if (kept.length === limit) break;
    if (!kept.some((other) => repeats(subject, other) || repeats(other, subject))) kept.push(subject);
  }
  return kept;
}
