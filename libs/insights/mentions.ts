import type { Mention } from '../contracts/insights.js';
import { groupBy, groupsByKey } from '../lists/group-by.js';
import { isAboutSoftware } from './name-types.js';
import { notability } from './notability.js';
import { findRemarks, type Remark, stanceOf } from './opinions.js';
import { markRecommended } from './recommendations.js';
import { locationOf, type Sentence } from './sentences.js';
import { type Sighting, sightingsIn, wordsAround } from './sightings.js';
import { type Thing, thingsIn } from './things.js';

export { mentionKey } from './things.js';

export const MAX_LOCATIONS = 20;
/** Only something like an encyclopaedia has more. Sites, books and recommendations are kept however many there are. */
const MOST_MENTIONS = 5000;

function isRecommended({ recommendedAt }: Sighting): boolean {
  return recommendedAt !== undefined;
}

function toMention({ name, type, site, sightings }: Thing, remarks: readonly Remark[]): Mention {
  const perSentence = groupBy(sightings, ({ position }) => position).flatMap(
    (same) => same.find(isRecommended) ?? same.slice(0, 1),
  );
  const kept = perSentence
    .toSorted((a, b) => Number(isRecommended(b)) - Number(isRecommended(a)))
    .slice(0, MAX_LOCATIONS);
  const locations = kept
    .sort((a, b) => a.position - b.position)
    .map((sighting) => ({
      quote: wordsAround(sighting),
      ...locationOf(sighting.sentence),
      ...(isRecommended(sighting) && { recommended: true }),
    }));
  const recommended = sightings.some(isRecommended);
  const { url } = sightings[0] ?? {};
  return { name, type, count: sightings.length, recommended, site, url, ...stanceOf(remarks), locations };
}

/** Most notable first. */
export function toMentions(things: readonly Thing[], remarks: readonly Remark[]): Mention[] {
  const remarksOn = groupsByKey(remarks, ({ thing }) => thing);
  return things
    .map((thing) => ({ thing, mention: toMention(thing, remarksOn.get(thing) ?? []) }))
    .map(({ thing, mention }) => ({ mention, score: notability(thing, mention) }))
    .sort((a, b) => b.score - a.score)
    .map(({ mention }) => mention)
    .filter(({ type, site, recommended }, rank) => rank < MOST_MENTIONS || recommended || site || type === 'book');
}

/** Everything that the item names, as far as rules can tell. */
export function findMentions(sentences: readonly Sentence[], language: string | undefined): Mention[] {
  const setting = { language, isAboutSoftware: isAboutSoftware(sentences), verdicts: new Map() };
  const things = thingsIn(sentences, sightingsIn(sentences, language, new Map()), setting);
  markRecommended(sentences, things);
  return toMentions(
    things,
    findRemarks(sentences, things, language).filter(({ isPlain }) => isPlain),
  );
}
