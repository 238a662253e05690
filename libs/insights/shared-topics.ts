// Names what two items have in common.
import { hasClass } from './english.js';
import type { Feature, Profile } from './profile.js';
import { isEmptyWord, isOnlyFirstName } from './nouns.js';

/** A profile, with the weight of each of its features in the same order. */
export interface Weighed {
  profile: Profile;
  weights: Record<keyof Profile, number[]>;
}

export interface Shared {
  /** What both dwell on, if there is any such thing, and otherwise what both touch on. */
  topics: string[];
  dweltOn: boolean;
}

const TOPICS_SHOWN = 5;
/** Two hours of talk share hundreds of plain words, so one is a topic only if it is among this many that lead in both. */
const LEADING_TERMS = 100;
/** Of those, the ones that a reader would call a subject of both. Set by reading the lists of 12 podcast episodes. */
const SUBJECT = { plainWordRank: 30, nameUses: 3 };
/** Two items are not shown as alike on the strength of one topic, so lesser ones make up this number. */
const FEWEST_SHOWN = 2;
const SHARE_OF_WEIGHT: Record<keyof Profile, number> = { terms: 1, names: 0.5 };

function singular(label: string): string {
  return label.toLowerCase().replace(/(?:ies|y|e?s|e)$|[\s.-]/g, '');
}

/** `rank` is its place among the features of the item that makes less of it. */
function isDweltOn([, count, label = '']: Feature, [, otherCount, otherLabel = '']: Feature, rank: number): boolean {
  // One stem can stand for two things, such as "transformer" and "transformation".
  if (singular(label) !== singular(otherLabel)) return false;
  const isPlainWord = [label, otherLabel].some((each) => /^\p{Ll}+$/u.test(each));
  return Math.min(count, otherCount) > 1 && (!isPlainWord || rank < LEADING_TERMS);
}

/** A name in passing, a first name and an everyday word are in common by chance. */
function isSubject([, count, label = '']: Feature, [, otherCount, otherLabel = '']: Feature, rank: number): boolean {
  const lower = label.toLowerCase();
  if (lower.split(' ').some(isEmptyWord) || isOnlyFirstName(label) || hasClass(lower, 'Demonym', 'Adjective'))
    return false;
  if ([label, otherLabel].some((each) => /^\p{Ll}+$/u.test(each))) return rank < SUBJECT.plainWordRank;
  return Math.min(count, otherCount) >= SUBJECT.nameUses;
}

interface Common {
  label: string;
  weight: number;
  dweltOn: boolean;
  isSubject: boolean;
}

function inBoth(kind: keyof Profile, own: Weighed, other: Weighed): Common[] {
  const ranks = new Map(other.profile[kind].map(([key], rank) => [key, rank]));
  return own.profile[kind].flatMap((feature, rank) => {
    const [key, , label] = feature;
    const otherRank = ranks.get(key) ?? -1;
    const otherFeature = other.profile[kind][otherRank];
    // The lesser weight counts, so that a topic matters to both items.
    const lesser = Math.min(own.weights[kind][rank] ?? 0, other.weights[kind][otherRank] ?? 0);
    const weight = (SHARE_OF_WEIGHT[kind] * lesser) / Math.log(10 + rank);
    if (!label || !otherFeature) return [];
    const pair = [feature, otherFeature, Math.max(rank, otherRank)] as const;
    const dweltOn = isDweltOn(...pair);
    return [{ label, weight, dweltOn, isSubject: dweltOn && isSubject(...pair) }];
  });
}

/** "Visual Studio" and "Studio Code" are one topic, and so are "Vue" and "Vuex". */
function withoutOverlaps(labels: readonly string[]): string[] {
  const wordsOf = (label: string): string[] => label.toLowerCase().split(' ');
  const isRepeat = (a: string, b: string): boolean =>
    a === b || (Math.min(a.length, b.length) > 2 && (a.startsWith(b) || b.startsWith(a)));
  const kept: string[] = [];
  for (const label of labels) {
    const taken = kept.flatMap(wordsOf);
    if (!wordsOf(label).some((word) => taken.some((other) => isRepeat(word, other)))) kept.push(label);
    if (kept.length === TOPICS_SHOWN) break;
  }
  return kept;
}

export function sharedBy(own: Weighed, other: Weighed): Shared {
  const all = [...inBoth('terms', own, other), ...inBoth('names', own, other)].sort((a, b) => b.weight - a.weight);
  const dweltOn = all.some((topic) => topic.dweltOn);
  const labelsOf = (some: readonly Common[]): string[] => some.map(({ label }) => label);
  const subjects = withoutOverlaps(labelsOf(all.filter((topic) => topic.isSubject)));
  const filled = withoutOverlaps([...subjects, ...labelsOf(all.filter((topic) => topic.dweltOn === dweltOn))]);
  return { topics: filled.slice(0, Math.max(FEWEST_SHOWN, subjects.length)), dweltOn };
}
