// Finds where something is praised or criticised. Rules settle the plainest wordings, and put the rest to the judge.
import type { Mention, Opinion } from '../contracts/insights.js';
import { groupBy, groupsByKey } from '../lists/group-by.js';
import { findAdverts } from './asides.js';
import { isEnglish } from './english.js';
import { isInPassing } from './recommendations.js';
import { isQuestion, locationOf, type Sentence } from './sentences.js';
import { type Sighting, wordsAround } from './sightings.js';
import type { Thing } from './things.js';

type Side = Opinion['stance'];

export interface Remark {
  thing: Thing;
  sighting: Sighting;
  opinion: Opinion;
  /** The wording leaves no doubt that the opinion is of this thing. Otherwise it only stands near the name. */
  isPlain: boolean;
}

const QUOTE_MARGIN = 200;
const MOST_A_SIDE = 3;

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|').replaceAll('_', ' ')})`;
const GOOD = anyOf(`
  good great excellent fantastic wonderful amazing awesome brilliant spectacular terrific superb phenomenal incredible
  outstanding lovely delightful beautiful elegant impressive nice neat cool fun useful helpful handy reliable delicious
  perfect fabulous invaluable best favou?rite a_joy a_pleasure a_delight a_lifesaver well[_-](?:done|made|written|designed)`);
const BAD = anyOf(`
  bad terrible awful horrible horrendous dreadful atrocious lousy poor worst ugly clunky buggy flaky bloated slow broken
  useless unusable unreliable annoying frustrating painful confusing disappointing boring tedious cumbersome overrated
  overpriced insecure garbage rubbish crap(?:py)? a_mess a_pain a_nightmare a_disaster a_scam a_waste a_letdown a_rip-?off
  too_(?:hard|complicated|complex|expensive|heavy)`);
const LIKES = anyOf(
  `lov(?:e|ed|ing) liked? enjoy(?:ed|ing)? adored? admire appreciate fans?_of in_love_with impressed_(?:by|with) happy_with`,
);
const DISLIKES = anyOf(`
  hated? disliked? despise loathe detest regret(?:_\\w+ing)? can['’]t_stand cannot_stand (?:sick|tired)_of fed_up_with gave_up_on
  (?:frustrated|annoyed|disappointed|unhappy|burned|burnt)_(?:by|with|in)`);
const DEGREE = anyOf(`
  \\w+ly really very so super just pretty quite such still also always all both much kind_of sort_of a_bit a_little like,? way far
  do did am are was were have had been a an the big huge total complete utter one_of my our`);
const NOT = anyOf(`not never no_longer (?:do|did|would|is|was|are|were|have)n['’]t`);
const MODIFIERS = `((?:[ -](?:${DEGREE}|${NOT})){0,5})`;

const I_FEEL = new RegExp(
  String.raw`\b(?:I|we)(?:['’](?:m|re|ve))?${MODIFIERS} (?:(${LIKES})|${DISLIKES})(?: (?:using|reading|about))?(?: (?:is )?the)? ["“]?$`,
  'i',
);
const MY_COMPLAINT =
  /\b(?:my|our|the) (?:\w+ )?(?:problem|trouble|complaint|gripe|beef|downside|frustration)s? (?:with|about|of) (?:the )?$/i;
const THING_ABOUT = new RegExp(String.raw`\b(?:(${GOOD})|${BAD}) (?:things?|parts?) (?:about|of) (?:the )?$`, 'i');
const WARNS =
  /\b(?:(?:I|we)(?:['’]d| would)? (?:n['’]t|not|never|(?:do|would|ca)n['’]t) recommend|(?:stay|steer) (?:away from|clear of)) (?:the )?$/i;
const IS = new RegExp(
  String.raw`^["”]?(?:,? which|, (?:it|he|she))?(?: is| was| are| were| has been| looks| feels|['’]s|(?= (?:is|was|are|were)n['’]t))${MODIFIERS}[ -](?:(${GOOD})|${BAD})\b(?! (?:example|question|point|enough|at all times))`,
  'i',
);
const FAILS =
  /^["”]?(?: \w+ly| just| kind of)? (?:sucks|sucked|stinks|drives me (?:crazy|nuts|mad)|ke(?:eps|pt) (?:crashing|breaking))\b/i;
/** The name is then not what the verb after it is said of: "the documentation for X is terrible". */
const NOT_THE_SUBJECT = /\b(?:in|on|at|of|for|to|with|from|about|than|into|like|without|\w+ing) (?:the )?["“]?$/i;
const NOT_ASSERTED =
  /\b(?:if|whether|unless|suppose|imagine|not (?:to say|saying|that|sure)|n['’]t (?:think|say|mean|know)|(?:people|they|some|you) (?:\w+ )?(?:say|think|said))\b[^.;]*$/i;
const IT_IS = /^(?:(?:and|but|so|yeah|oh|honestly),? )*(?:I think )?(?:it|he|she)\b/i;
const I_FEEL_IT = /^(.*? )(?:it|that book|that one)(?:[.,!]| so much| a lot)/i;
const NEAR = new RegExp(
  String.raw`\b(?:(${GOOD}|lov(?:e|ed)|enjoy(?:ed)?|fan)|${BAD}|hated?|sucks?|dislike|frustrat\w+|complain\w*)\b`,
  'i',
);

/** "Not great" is criticism, but "not bad" and "I don't hate it" are no praise. */
function sideOf(isFor: boolean, modifiers = ''): Side | undefined {
  const isNegated = new RegExp(String.raw`\b${NOT}`, 'i').test(modifiers);
  if (isNegated) return isFor && !/\b(?:only|just|always|perfect)\b/.test(modifiers) ? 'criticised' : undefined;
  return isFor ? 'praised' : 'criticised';
}

function sideAsObject(before: string): Side | undefined {
  const [feels, about] = [I_FEEL.exec(before), THING_ABOUT.exec(before)];
  if (feels) return sideOf(feels[2] !== undefined, feels[1]);
  if (about) return sideOf(about[1] !== undefined);
  return MY_COMPLAINT.test(before) || WARNS.test(before) ? 'criticised' : undefined;
}

function sideAsSubject(after: string): Side | undefined {
  const is = IS.exec(after);
  return is ? sideOf(is[2] !== undefined, is[1]) : FAILS.test(after) ? 'criticised' : undefined;
}

/** Words in quotation marks are someone else's, or imagined. */
function isAsserted({ sentence: { text }, from, before }: Sighting): boolean {
  const marks = text.slice(0, Math.max(0, from - 1)).match(/["“”]/g)?.length ?? 0;
  return marks % 2 === 0 && !isQuestion(text) && !NOT_ASSERTED.test(before);
}

function plainSide({ before, after }: Sighting): Side | undefined {
  const asObject = isInPassing('', after) ? undefined : sideAsObject(before);
  const isSubject = /^["”]?,? which/.test(after) || !NOT_THE_SUBJECT.test(before);
  return asObject ?? (isSubject ? sideAsSubject(after) : undefined);
}

/** "It was awful" and "I loved it", of whatever the sentence before named. */
function sideOfSequel(text: string): Side | undefined {
  if (isQuestion(text)) return undefined;
  const [subject, object] = [IT_IS.exec(text)?.[0], I_FEEL_IT.exec(text)?.[1]];
  const after = subject && text.slice(subject.length);
  // In "it's nice to have you" and "it's great that it works", "it" stands for nothing.
  if (after && !/^(?:\S* ){1,6}(?:to|that|when|how|if|because|\w+ing)\b/.test(after)) return sideAsSubject(after);
  return object && object.length < 40 ? sideAsObject(object) : undefined;
}

function nearSide({ before, after }: Sighting): Side | undefined {
  const near = NEAR.exec(`${before.slice(-50)} ${after.slice(0, 60)}`);
  return near ? sideOf(near[1] !== undefined) : undefined;
}

/** A sponsor's message is paid for, and what speakers say to each other is courtesy, so neither counts. */
export function findRemarks(
  sentences: readonly Sentence[],
  things: readonly Thing[],
  language: string | undefined,
): Remark[] {
  const adverts = findAdverts(sentences);
  const uses = things.flatMap((thing) => thing.sightings.map((sighting) => ({ thing, sighting })));
  const byPosition = groupsByKey(uses, ({ sighting }) => sighting.position);
  return uses.flatMap(({ thing, sighting }): Remark[] => {
    const { sentence, position } = sighting;
    const remark = (stance: Side | undefined, isPlain: boolean, last = sentence): Remark[] => {
      const quote = last === sentence ? wordsAround(sighting, QUOTE_MARGIN) : `${sentence.text} ${last.text}`;
      const place = locationOf({ ...sentence, end: last.end });
      return stance ? [{ thing, sighting, isPlain, opinion: { quote, ...place, stance } }] : [];
    };
    if (thing.speaks || adverts.has(position)) return [];
    const isOpen = isEnglish(language) && isAsserted(sighting);
    const plain = isOpen ? plainSide(sighting) : undefined;
    if (plain ?? sighting.recommended) return remark(plain ?? 'praised', true);
    if (!isOpen) return [];

    const next = sentences[position + 1];
    const isAlone = byPosition.get(position)?.length === 1 && !isInPassing(sighting.before, sighting.after);
    const goesOn =
      next && isAlone && !next.opensParagraph && sentence.text.length + next.text.length < 2 * QUOTE_MARGIN;
    const sequel = goesOn ? sideOfSequel(next.text) : undefined;
    return sequel
      ? remark(sequel, sighting.after.length < 25 || sighting.from < 25, next)
      : remark(nearSide(sighting), false);
  });
}

/** One side carries it when it has at least twice the other's remarks. */
export function stanceOf(remarks: readonly Remark[]): Pick<Mention, 'stance' | 'opinions'> {
  const distinct = groupBy(remarks, ({ sighting }) => sighting.position).map(([first]) => first);
  const on = (side: Side): Remark[] => distinct.filter(({ opinion }) => opinion.stance === side);
  const [praise, criticism] = [on('praised'), on('criticised')];
  const carries = (side: Remark[], other: Remark[]): boolean => side.length > 0 && side.length >= 2 * other.length;
  const shown = [praise, criticism].flatMap((side) =>
    side.toSorted((a, b) => Number(b.isPlain) - Number(a.isPlain)).slice(0, MOST_A_SIDE),
  );
  return {
    stance: carries(praise, criticism) ? 'praised' : carries(criticism, praise) ? 'criticised' : 'neutral',
    opinions: shown.sort((a, b) => a.sighting.position - b.sighting.position).map(({ opinion }) => opinion),
  };
}
