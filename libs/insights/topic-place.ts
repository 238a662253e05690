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

/** Of an item's passages, the one with most on the topics, and its sentence that has most. */
export function placeOf<P extends Passage>(
  passages: readonly P[],
  topics: readonly string[],
): { passage: P; quote: Quote | null } | undefined {
  const worth = (text: string): number => topicsHeld(text, topics) * (isAside(text) ? 0.1 : 1);
  const [passage] = passages.toSorted((a, b) => worth(b.text) - worth(a.text));
  if (!passage) return undefined;
  const [sentence] = sentencesOf([passage]).sort(
    (a, b) => worth(b.text) - worth(a.text) || b.words.length - a.words.length,
  );
  return { passage, quote: sentence ? { quote: sentence.text, ...locationOf(sentence) } : null };
}
