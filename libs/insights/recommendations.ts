import type { Mention, MentionType } from '../contracts/insights.js';
import { groupsByKey } from '../lists/group-by.js';
import type { Range } from '../text/range.js';
import { findAdverts } from './asides.js';
import { isFunctionWord } from './english.js';
import { isQuestion, type Sentence } from './sentences.js';
import type { Sighting } from './sightings.js';
import type { Thing } from './things.js';
import { isAcronym, overlap } from './words.js';

const PRAISE =
  '(?:great|excellent|fantastic|wonderful|amazing|awesome|brilliant|spectacular|terrific|superb|really good|very good)';
const THING =
  '(?:book|read|novel|tool|app|library|resource|site|website|podcast|course|talk|article|post|project|product|service)';
const CUE = new RegExp(
  [
    String.raw`\b(?:recommend(?:ed|s)?|(?:my|our|another) (?:\w+ )?(?:recommendation|pick))\b`,
    String.raw`\bcheck(?:ing)? (?:(?:it|that|this|them|those|that one) )?out\b`,
    String.raw`\b(?:you|everyone|everybody|people|listeners|folks) (?:\w+ )?(?:should|must|have to|gotta|ought to) (?:\w+ )?(?:read|try|watch|listen to|visit|follow|buy)\b`,
    String.raw`\b(?:encourage|urge|suggest) (?:\w+ ){0,2}(?:read|try|look|watch|listen|visit)(?:ing)?\b`,
    String.raw`\bworth (?:a (?:read|look|try|listen|watch)|reading|trying|watching|buying|every penny)\b`,
    String.raw`\b(?:must[- ]read|shout[- ]?out to|(?:big|huge) fan of|swear by|give (?:it|that) a (?:try|go|shot))\b`,
    String.raw`\b(?:my|our) favou?rite ${THING}s?\b|\b${PRAISE} (?:little )?${THING}\b`,
    String.raw`\b(?:empfehle|recomiendo|recommande|recomendo|consiglio)`,
  ].join('|'),
  'i',
);
const NEGATED = /(?:\bnot|n['’]t|\bnever|\bhardly|\bno longer|\bnobody)(?: \w+){0,2} $/i;
const PRAISE_BY_NEGATION = /^recommend\b.{0,60}\b(?:enough|more highly|too highly)\b/i;
const POINTS_BACK =
  /\b(?:it|that one|this one|them|that book|this book|which)\b|^(?:highly|definitely|very|well|that|this)\b/i;
const ANNOUNCES =
  /\b(?:another|other|more|a few|a couple)\b[\w ]{0,25} (?:i|we)\b[\w'’ ]{0,20} recommend(?: to [\w ]+)?[.:…]*$/i;
/** Others' recommendations are only reported, and thanks to a sponsor are paid for. */
const NOT_THEIR_OWN = /\b(?:people|others|some) (?:\w+ )?recommend\b|\b(?:was|gets?|got) recommended\b|\bsponsor/i;

/** How far from the cue a name may stand, in characters: about one clause before it, or a short list after it. */
const REACH = { before: 70, after: 90 };

const NEXT_WORD = new RegExp(String.raw`^(?:['’]s)? (?!${THING}\b)(\p{Ll}+)`, 'u');

/** Given the words around a name: neither "to JavaScript developers" nor "written in Rust" recommends a language. */
export function isInPassing(before: string, after: string): boolean {
  if (/\b(?:in|with|for|than) $/.test(before)) return true;
  const next = NEXT_WORD.exec(after)?.[1];
  return (
    after.startsWith("'s ") ||
    (next !== undefined && !isFunctionWord(next) && !/^(?:today|first|right|recently)$/.test(next))
  );
}

interface Recommendation {
  /** The part of the sentence in which a name is the thing recommended. */
  reach: Range;
  /** Where the thing is if no name is in reach: back for "I recommend it", ahead for "There is one more that I recommend." */
  points: 'back' | 'ahead' | undefined;
}

function findRecommendation(sentence: string): Recommendation | undefined {
  const cue = CUE.exec(sentence);
  if (!cue || isQuestion(sentence) || NOT_THEIR_OWN.test(sentence)) return undefined;
  const rest = sentence.slice(cue.index);
  const negated = NEGATED.test(sentence.slice(0, cue.index).slice(-40)) && !PRAISE_BY_NEGATION.test(rest);
  if (negated || /^recommend\w* (?:against|avoiding|not)\b/i.test(rest)) return undefined;

  // In "I use Vim, but I recommend Emacs over Nano", only Emacs is recommended.
  const takesObject =
    /^(?:recommend|check(?:ing)? out|shout|big|huge|swear)/i.test(cue[0]) && !/^\w+ (?:it|them|that one)\b/.test(rest);
  const contrast = rest.search(/\b(?:but|over|instead of|rather than|unlike|because|if you)\b/i);
  const to = cue.index + Math.min(contrast < 0 ? Infinity : contrast, cue[0].length + REACH.after);
  const from = takesObject && rest.length > cue[0].length + 2 ? cue.index : cue.index - REACH.before;
  const pointsBack = POINTS_BACK.test(sentence.slice(Math.max(0, cue.index - 30), cue.index + cue[0].length + 12));
  return { reach: { from, to }, points: ANNOUNCES.test(sentence) ? 'ahead' : (pointsBack && 'back') || undefined };
}

/** "I recommend it" is about something named at most this many sentences away. */
const POINTING_SENTENCES = 3;
const RECOMMENDABLE: readonly MentionType[] = ['book', 'website', 'product', 'other'];

/** A sponsor's message is paid for, so nothing in an advert counts as recommended. */
export function markRecommended(sentences: readonly Sentence[], things: readonly Thing[]): void {
  const adverts = findAdverts(sentences);
  const candidates = things
    .filter(({ type, name }) => RECOMMENDABLE.includes(type) && !isAcronym(name))
    .sort((a, b) => RECOMMENDABLE.indexOf(a.type) - RECOMMENDABLE.indexOf(b.type))
    .flatMap((thing) =>
      thing.sightings.filter(({ before, after, url }) => url !== undefined || !isInPassing(before, after)),
    );
  const byPosition = groupsByKey(candidates, ({ position }) => position);
  // "It" is not a name that was only dropped on the way, with nothing said of what it is.
  const dropped = new Set(
    things.flatMap((thing) =>
      thing.type === 'other' && thing.evidence === 0 && !thing.introduced ? thing.sightings : [],
    ),
  );
  const mainIn = (position: number): Sighting[] =>
    adverts.has(position)
      ? []
      : (byPosition
          .get(position)
          ?.filter((sighting) => !dropped.has(sighting))
          .slice(0, 1) ?? []);
  for (const [position, { text }] of sentences.entries()) {
    const recommendation = adverts.has(position) ? undefined : findRecommendation(text);
    if (!recommendation) continue;
    let meant = (byPosition.get(position) ?? []).filter((sighting) => overlap(sighting, recommendation.reach));
    const { points } = recommendation;
    for (let step = 1; points && meant.length === 0 && step <= POINTING_SENTENCES; step++) {
      meant = mainIn(points === 'back' ? position - step : position + step);
    }
    for (const sighting of meant) sighting.recommendedAt ??= position;
  }
}

const ADVISES =
  /\b(?:(?:i|we)(?:['’]d)?(?: (?:\w+ly|would|will|can|do|also|always|just|still|kind of)){0,3} (?:recommend|advise|suggest)|(?:my|our) (?:advice|recommendation) (?:is|would be)|is recommended)\b/i;
const SAYS_NO_ADVICE =
  /\brecommend (?:it|that one|this one|them|that\W*$)(?!\w)|(?:n['’]t|not|never) (?:\w+ ){0,3}(?:recommend|advise|suggest)/i;
const MOST_ADVICE = 100;

/** The sentences that give advice outright, other than those that a recommended mention already stands for. */
export function adviceIn(sentences: readonly Sentence[], mentions: readonly Mention[]): Sentence[] {
  const named = new Set(
    mentions.flatMap(({ locations }) => locations.filter(({ recommended }) => recommended).map(({ quote }) => quote)),
  );
  return sentences
    .filter(({ text, words }) => words.length >= 6 && ADVISES.test(text) && !isQuestion(text) && !named.has(text))
    .filter(({ text }) => !ANNOUNCES.test(text) && !SAYS_NO_ADVICE.test(text))
    .slice(0, MOST_ADVICE);
}
