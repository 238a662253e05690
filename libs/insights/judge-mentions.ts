// What the judge is asked about an item's names. Its thresholds were set on 18 Changelog Media episodes.
import { type Judge, oddsOfYes } from '../models/readers.js';
import { isFirstName } from './english.js';
import { nearBooks, type Setting, shareSeenAs, type Vote } from './name-types.js';
import type { Remark } from './opinions.js';
import type { Sentence } from './sentences.js';
import { QUOTE_MARGIN, wordsAround } from './sightings.js';
import type { Thing } from './things.js';

/** These bound the cost, whatever the item's length. The most doubtful go first. */
const MOST_NAMES = 40;
const MOST_TITLES = 15;
const MOST_REMARKS = 60;

const KINDS = ['person', 'company', 'software', 'website', 'book', 'event', 'place', 'show', 'other'] as const;
/** The judge guesses "website", "book" or "person" for whatever it does not know, so those count for little or nothing. */
const TRUSTED: [kind: (typeof KINDS)[number], least: number, vote: Vote][] = [
  ['person', 0.45, ['person', 0.9]],
  ['person', 0.9, ['person', 8]],
  ['software', 0.7, ['product', 1.6]],
  ['company', 0.3, ['organization', 1]],
  ['event', 0.6, ['other', 5]],
  ['show', 0.6, ['other', 5]],
];
/** A type that won by more is not worth a question. */
const SETTLED_MARGIN = 5;

/** Most where a list of people, books or organisations could gain a wrong entry. */
function doubtAbout({ name, type, speaks, margin, uses }: Thing): number {
  if (speaks || margin > SETTLED_MARGIN || (type === 'person' && isFirstName(name.toLowerCase()))) return 0;
  const weight = type === 'other' ? 2 : type === 'product' ? 0 : 4;
  return weight + 2 * shareSeenAs(uses, 'organization', 0.5) + (weight && Math.min(1, uses.length / 5));
}

async function votesOnKinds(things: readonly Thing[], judge: Judge): Promise<[string, Vote][]> {
  const doubtful = things
    .filter((thing) => doubtAbout(thing) > 0)
    .sort((a, b) => doubtAbout(b) - doubtAbout(a))
    .slice(0, MOST_NAMES);
  const prompts = doubtful.map(({ name, sightings }) => {
    const use = sightings.find(({ sentence }) => sentence.words.length > 6) ?? sightings[0];
    const options = 'A person, company, software, website, book, event, place, show or other?';
    return `${use ? wordsAround(use, 100) : ''}\n\nWhat is "${name}" in this text? ${options}`;
  });
  const weights = await judge.weigh(prompts, KINDS);
  return doubtful.flatMap(({ name }, nth) =>
    TRUSTED.filter(([kind, least]) => Math.exp(weights[nth]?.[KINDS.indexOf(kind)] ?? -Infinity) >= least).map(
      ([, , vote]): [string, Vote] => [name, vote],
    ),
  );
}

/** A title is often given a few sentences after the word "book". */
const BOOK_REACH = 4;
/** Within this of even odds, the judge was as often wrong as right about 59 titles. */
const SURE_ODDS = 1.5;
const TITLE_WEIGHT = 4;

async function votesOnTitles(
  sentences: readonly Sentence[],
  things: readonly Thing[],
  judge: Judge,
): Promise<[string, Vote][]> {
  const nearBook = nearBooks(sentences, BOOK_REACH);
  const asked = things
    .filter(
      ({ name, type, margin }) =>
        type === 'book' || (name.includes(' ') && margin <= SETTLED_MARGIN && (type === 'other' || type === 'product')),
    )
    .flatMap(({ name, sightings, margin }) => {
      const use = sightings.find(({ position }) => nearBook[position]);
      return use ? [{ name, use, margin }] : [];
    })
    .sort((a, b) => a.margin - b.margin)
    .slice(0, MOST_TITLES);
  const prompts = asked.map(({ name, use }) => {
    const before = sentences
      .slice(Math.max(0, use.position - BOOK_REACH), use.position)
      .map(({ text }) => text)
      .join(' ');
    const after = sentences[use.position + 1]?.text ?? '';
    return `${before.slice(-300)} ${wordsAround(use, 150)} ${after.slice(0, 120)}\n\nIs "${name}" the title of a book? yes or no`;
  });
  const odds = await oddsOfYes(judge, prompts);
  return asked.map(({ name }, index) => {
    const said = odds[index] ?? 0;
    return [name, ['book', Math.abs(said) >= SURE_ODDS ? Math.sign(said) * TITLE_WEIGHT : 0]];
  });
}

export async function judgeKinds(
  sentences: readonly Sentence[],
  things: readonly Thing[],
  judge: Judge,
): Promise<Setting['verdicts']> {
  const votes = [...(await votesOnKinds(things, judge)), ...(await votesOnTitles(sentences, things, judge))];
  const verdicts = new Map<string, Vote[]>();
  for (const [name, vote] of votes) verdicts.set(name, [...(verdicts.get(name) ?? []), vote]);
  return verdicts;
}

/** The judge reads the mood of a sentence well, but not what the mood is about, so it only seconds the rules. */
const LEAST_FOR_LOOSE = { praised: 0.65, criticised: 0.85 };
const LEAST_FOR_PLAIN = 0.2;

export async function judgeRemarks(remarks: readonly Remark[], judge: Judge): Promise<Remark[]> {
  // "Check it out" is neutral in mood, and a recommendation all the same.
  const doubtful = remarks
    .filter(({ sighting }) => sighting.recommendedAt !== sighting.position)
    .sort((a, b) => Number(a.isPlain) - Number(b.isPlain))
    .slice(0, MOST_REMARKS);
  const prompts = doubtful.map(
    ({ sighting, opinion }) =>
      `${opinion.quote.slice(0, 2 * QUOTE_MARGIN)}\n\nWhat is the speaker's opinion of ${sighting.name}? positive, negative or neutral`,
  );
  const weights = await judge.weigh(prompts, ['positive', 'negative', 'neutral']);
  const judged = new Map(doubtful.map((remark, index) => [remark, weights[index]]));
  return remarks.filter((remark) => {
    const { stance } = remark.opinion;
    const weight = judged.get(remark)?.[stance === 'praised' ? 0 : 1];
    if (weight === undefined) return remark.isPlain;
    return Math.exp(weight) >= (remark.isPlain ? LEAST_FOR_PLAIN : LEAST_FOR_LOOSE[stance]);
  });
}
