// Finds where something is praised or criticised. Rules settle the plainest wordings, and put the rest to the judge.
import type { Mention, Opinion, Quote } from '../contracts/insights.js';
import { groupBy, groupsByKey } from '../lists/group-by.js';
import { findAdverts } from './asides.js';
import { isEnglish } from './english.js';
import { isInPassing } from './recommendations.js';
import { isQuestion, locationOf, type Sentence } from './sentences.js';
import { QUOTE_MARGIN, type Sighting, wordsAround } from './sightings.js';
import type { Thing } from './things.js';

type Side = Opinion['stance'];

export interface Remark {
  thing: Thing;
  sighting: Sighting;
  opinion: Opinion;
  /** The wording leaves no doubt that the opinion is of this thing. Otherwise the judge has to agree. */
  isPlain: boolean;
}

const MOST_A_SIDE = 3;
/** "It" is plainly a name that stands within this many characters of either end of the sentence before. */
const NEAR_AN_END = 25;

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
  /\b(?:if|whether|unless|suppose|imagine|not (?:to say|saying|that|sure)|n['’]t (?:think|say|mean|know|want)|(?:people|they|some|you) (?:\w+ )?(?:say|think|said))\b[^.;]*$/i;
const IT_IS = /^(?:(?:and|but|so|yeah|oh|honestly),? )*(?:I think )?(?:it|he|she)\b/i;
const I_FEEL_IT = /^(.*? )(?:it|that book|that one)(?:[.,!]| so much| a lot)/i;
const GOOD_ONE_CALLED = new RegExp(
  String.raw`\b(?:an?|this|another)${MODIFIERS} (?:(${GOOD})|${BAD})(?: [\w-]+){1,2},? (?:called|named) ["“]?(?:the )?$`,
  'i',
);

/** Looser wordings, which count only if the judge agrees: a word of judgement in the name's own clause. */
const JUDGEMENT = String.raw`\b(?:(${GOOD}|lov(?:e|ed)|enjoy(?:ed)?|fan|well|powerful|solid)|${BAD}|hated?|sucks?|dislike|n['’]t like|frustrat\w+|complain\w*|problems?|mess|worse)\b`;
const JUDGED_BEFORE = new RegExp(String.raw`${JUDGEMENT}(?: I?[a-z'’]*){0,5} ["“]?$`);
const JUDGED_AFTER = new RegExp(
  String.raw`^["”]?(?: [a-z]+){0,2}?(?: (?:is|was|are|were|has|does|did|seems|looks|feels|works|makes|gives|gets)(?:n['’]t)?|['’]s|[,;] (?:it|which|that|they)(?:['’]s|['’]re| is| was))(?:,? (?:nothing but|(?!(?:and|but|because)\b)[a-z'’-]+)){0,7}?,? ${JUDGEMENT}`,
);

/** "Not great" is criticism, but "not bad" and "I don't hate it" are no praise. */
function sideOf(isFor: boolean, modifiers = ''): Side | undefined {
  const isNegated = new RegExp(String.raw`\b${NOT}\b`, 'i').test(modifiers);
  if (isNegated) return isFor && !/\b(?:only|just|always|perfect)\b/.test(modifiers) ? 'criticised' : undefined;
  return isFor ? 'praised' : 'criticised';
}

function sideAsObject(before: string): Side | undefined {
  const [feels, about] = [I_FEEL.exec(before) ?? GOOD_ONE_CALLED.exec(before), THING_ABOUT.exec(before)];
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

function looseSide({ before, after }: Sighting): Side | undefined {
  const isSetting = /\b(?:in|on|at|than|like|to) (?:the |my |your )?$/.test(before);
  const judged =
    (NOT_THE_SUBJECT.test(before) ? null : JUDGED_AFTER.exec(after)) ?? (isSetting ? null : JUDGED_BEFORE.exec(before));
  if (!judged) return undefined;
  const lead = judged.input === before ? before.slice(Math.max(0, judged.index - 12), judged.index) : judged[0];
  return sideOf(judged[1] !== undefined, lead);
}

/** From the name's sentence to the one at `position`, if one person says them in a breath. Otherwise that one alone. */
function quoteUpTo(sentences: readonly Sentence[], sighting: Sighting, position: number): Quote {
  if (position === sighting.position) return { quote: wordsAround(sighting), ...locationOf(sighting.sentence) };
  const stretch = sentences.slice(Math.min(position, sighting.position), Math.max(position, sighting.position) + 1);
  const quote = stretch.map(({ text }) => text).join(' ');
  const isOneBreath =
    quote.length <= 2 * QUOTE_MARGIN &&
    stretch.every(({ speaker, page }) => speaker === stretch[0]?.speaker && page === stretch[0]?.page);
  if (isOneBreath) return { quote, ...locationOf({ ...stretch[0], end: stretch.at(-1)?.end }) };
  const alone = sentences[position] ?? sighting.sentence;
  return { quote: alone.text, ...locationOf(alone) };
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
    const { position, recommendedAt } = sighting;
    const remark = (stance: Side | undefined, isPlain: boolean, shownAt = position): Remark[] =>
      stance ? [{ thing, sighting, isPlain, opinion: { ...quoteUpTo(sentences, sighting, shownAt), stance } }] : [];
    if (thing.speaks || adverts.has(position)) return [];
    const isOpen = isEnglish(language) && isAsserted(sighting);
    const plain = isOpen ? plainSide(sighting) : undefined;
    if (plain) return remark(plain, true);
    if (recommendedAt !== undefined) return remark('praised', true, recommendedAt);
    if (!isOpen) return [];

    const next = sentences[position + 1];
    const isAlone = byPosition.get(position)?.length === 1 && !isInPassing(sighting.before, sighting.after);
    const sequel = isAlone && next && !next.opensParagraph ? sideOfSequel(next.text) : undefined;
    const isAtAnEnd = Math.min(sighting.from, sighting.after.length) < NEAR_AN_END;
    return sequel ? remark(sequel, isAtAnEnd, position + 1) : remark(looseSide(sighting), false);
  });
}

/**
 * One side carries it when it has at least twice the other's remarks. A lone, loosely worded complaint is too often
 * about something beside the name ("the trouble with the Vim plug-ins") to brand it.
 */
export function stanceOf(remarks: readonly Remark[]): Pick<Mention, 'stance' | 'opinions'> {
  const distinct = groupBy(remarks, ({ sighting }) => sighting.position).map(([first]) => first);
  const on = (side: Side): Remark[] => distinct.filter(({ opinion }) => opinion.stance === side);
  const [praise, criticism] = [on('praised'), on('criticised')];
  const carries = (side: Remark[], other: Remark[]): boolean => side.length > 0 && side.length >= 2 * other.length;
  const isFirm = criticism.length > 1 || criticism.some(({ isPlain }) => isPlain);
  const shown = [praise, criticism].flatMap((side) =>
    side.toSorted((a, b) => Number(b.isPlain) - Number(a.isPlain)).slice(0, MOST_A_SIDE),
  );
  return {
    stance: carries(praise, criticism) ? 'praised' : isFirm && carries(criticism, praise) ? 'criticised' : 'neutral',
    opinions: shown.sort((a, b) => a.sighting.position - b.sighting.position).map(({ opinion }) => opinion),
  };
}
