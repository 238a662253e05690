// Finds where an item speaks of the topics that it shares with another.
import type { Quote } from '../contracts/insights.js';
import type { Passage } from '../text/passage.js';
import { isAside } from './asides.js';
import { locationOf, sentencesOf } from './sentences.js';
import { holdsName } from './words.js';

/** Each topic that the text holds as whole words, the first topics counting for more. */
function topicsHeld(text: string, topics: readonly string[]): number {
  return topics.reduce((sum, topic, rank) => sum + (holdsName(text, topic) ? 1 / (2 + rank) : 0), 0);
}

function withWorth<Part extends { text: string }>(
  parts: readonly Part[],
  topics: readonly string[],
): { part: Part; worth: number }[] {
  return parts.map((part) => ({ part, worth: topicsHeld(part.text, topics) * (isAside(part.text) ? 0.1 : 1) }));
}

/** Of an item's passages, the one with most on the topics, and its sentence that has most. */
export function placeOf<P extends Passage>(
  passages: readonly P[],
  topics: readonly string[],
): { passage: P; quote: Quote | null } | undefined {
  const passage = withWorth(passages, topics).sort((a, b) => b.worth - a.worth)[0]?.part;
  if (!passage) return undefined;
  const sentence = withWorth(sentencesOf([passage]), topics).sort(
    (a, b) => b.worth - a.worth || b.part.words.length - a.part.words.length,
  )[0]?.part;
  return { passage, quote: sentence ? { quote: sentence.text, ...locationOf(sentence) } : null };
}
