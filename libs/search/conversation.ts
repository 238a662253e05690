import type { ScoredPassage } from './scores.js';

/**
 * People name a subject and then go on about it without naming it again, so a passage of speech takes on part of the
 * scores around it, more from those before. Measured on QMSum.
 */
const REACH = 5;
const FROM_EARLIER = 0.8;
const FROM_LATER = 0.65;
/** For a passage spoken wholly by someone whom the query names: before its score spreads, and after. */
const SPEAKER_BONUS = 0.2;
const OWN_SPEAKER_BONUS = 0.15;
/** A passage this far ahead of the next is the one place that answers, and stays first. Measured on SQuAD. */
const CLEAR_LEAD = 0.15;

const WEIGHTS = Array.from({ length: 2 * REACH + 1 }, (_, index) => {
  const offset = index - REACH;
  return { offset, weight: offset < 0 ? FROM_EARLIER ** -offset : FROM_LATER ** offset };
});
const TOTAL_WEIGHT = WEIGHTS.reduce((sum, { weight }) => sum + weight, 0);

/**
 * Reorders one episode's passages, given best first, so that those in the thick of a discussion lead. They share out
 * the scores that they came with, so the episode's standing among other items stays as it was.
 */
export function followConversation(
  passages: readonly ScoredPassage[],
  namedSpeakerShare: (passage: ScoredPassage) => number,
): ScoredPassage[] {
  const [best, second] = passages;
  if (!best || !second) return [...passages];
  const floor = passages.length > 2 * REACH ? passages.at(-1)!.score : 0;
  const own = new Map(
    passages.map((each) => [each.ordinal, each.score - floor + SPEAKER_BONUS * namedSpeakerShare(each)]),
  );

  const standing = (passage: ScoredPassage): number => {
    if (passage === best && best.score - second.score > CLEAR_LEAD) return Infinity;
    const around = WEIGHTS.reduce(
      (sum, { offset, weight }) => sum + weight * (own.get(passage.ordinal + offset) ?? 0),
      0,
    );
    return around / TOTAL_WEIGHT + OWN_SPEAKER_BONUS * namedSpeakerShare(passage);
  };
  return passages
    .map((passage) => ({ passage, standing: standing(passage) }))
    .sort((a, b) => b.standing - a.standing)
    .map(({ passage }, rank) => ({ entryId: passage.entryId, ordinal: passage.ordinal, score: passages[rank]!.score }));
}
