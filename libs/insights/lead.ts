// The first paragraph of a summary, which says who talks about what. It is the one part that is not quoted.
import type { Announcement } from './billing.js';
import type { Cast } from './cast.js';
import { hasClass, isEnglish, isFunctionWord } from './english.js';
import { isEmptyWord } from './nouns.js';
import { distinct, flatten, holds, type Topic } from './topics.js';
import { wordsOf } from './words.js';

export interface Findings {
  cast: Cast;
  announcements: readonly Announcement[];
  title: string;
  blurb: readonly string[];
  /** Most important first. */
  topics: readonly Topic[];
  isSpoken: boolean;
  language: string | undefined;
}

/** What comes up less often than this may be only a passing remark. */
const FEWEST_USES = 5;
/** What is billed is believed only if it holds one of this many leading topics. */
const LEADING_TOPICS = 8;
/** A topic that outweighs the next by this much is the subject, and the others are parts of it. */
const DOMINANCE = 1.5;
const MOST_NAMES = 5;
const LONGEST_BLURB = 400;

function listOf(entries: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(entries);
}

function namesOf(names: readonly string[]): string {
  if (names.length <= MOST_NAMES) return listOf(names);
  return listOf([...names.slice(0, MOST_NAMES - 1), `${names.length - MOST_NAMES + 1} others`]);
}

function whoTalks({ cast: { speakers, guests, isConversation } }: Findings): string {
  const withGuests = guests.length > 0 ? ` with ${listOf(guests)}` : '';
  if (speakers.length > 0) return `${namesOf(speakers)} ${speakers.length > 1 ? 'talk' : 'talks'}${withGuests}`;
  return isConversation ? `A conversation${withGuests}` : 'A recording';
}

function bearsOut(text: string, topics: readonly Topic[]): boolean {
  const flat = flatten(text);
  return topics.slice(0, LEADING_TOPICS).some((topic) => holds(flat, topic));
}

function firstNames({ speakers, guests }: Cast): string[] {
  return [...speakers, ...guests].map((name) => name.split(' ')[0] ?? name);
}

/** The publisher's own words, if they are about this item. What is said of the whole show may hold one topic too. */
function fromBlurb({ blurb, title, topics, cast }: Findings): string | undefined {
  const isOfItem = (sentence: string): boolean => {
    const held = topics.filter((topic) => holds(flatten(sentence), topic));
    const hasMore =
      held.some((topic) => holds(flatten(title), topic)) || firstNames(cast).some((name) => sentence.includes(name));
    return sentence.length > 40 && held.length >= (hasMore ? 1 : 2);
  };
  const last = blurb.findIndex(isOfItem);
  const text = blurb.slice(0, last + 1).join(' ');
  return last >= 0 && last < 2 && text.length <= LONGEST_BLURB ? text : undefined;
}

function saysSomething(subject: string): boolean {
  return wordsOf(subject).some(
    ({ lower }) => !isFunctionWord(lower) && !isEmptyWord(lower) && !hasClass(lower, 'Adjective'),
  );
}

/** What the host announces first thing, or later if the rest bears it out. */
function announcedSubject({ announcements, topics }: Findings): string | undefined {
  const borneOut = announcements.filter(
    ({ subject, isOfWhole, isFirstThing }) =>
      subject &&
      ((isOfWhole && isFirstThing && saysSomething(subject)) ||
        bearsOut(subject, isOfWhole || isFirstThing ? topics : topics.slice(0, 2))),
  );
  // An aside about something else, such as the next episode, does not outweigh what runs through this one.
  const fits = ({ subject = '' }: Announcement): boolean =>
    !dominantSubject(topics) || bearsOut(subject, topics.slice(0, 1));
  return (borneOut.find(({ isOfWhole }) => isOfWhole) ?? borneOut.find(fits))?.subject;
}

function dominantSubject([first, second]: readonly Topic[]): string | undefined {
  return first && second && !first.isUsual && first.spread >= 0.8 && first.weight >= second.weight * DOMINANCE
    ? first.phrase
    : undefined;
}

/** A bare everyday word, such as "tasks", says little beside a name or a phrase. */
function listTopics(topics: readonly Topic[]): string {
  const telling = topics.filter(
    ({ isName, isBilled, key, spread }, rank) =>
      rank < 2 || isBilled || (spread > 0.2 && (isName || key.includes(' '))),
  );
  return listOf((telling.length >= 3 ? telling : topics).slice(0, 3).map(({ phrase }) => phrase));
}

function dweltOn({ topics }: Findings): Topic[] {
  return topics.filter(({ uses }) => uses.length >= FEWEST_USES);
}

function inEnglish(findings: Findings, blurb: string | undefined): string | undefined {
  const { cast } = findings;
  const topics = dweltOn(findings);
  const main = announcedSubject(findings) ?? dominantSubject(topics);
  if (!main && topics.length === 0) return blurb;
  const others = main ? topics.filter((topic) => !holds(flatten(main), topic)) : [];
  const covers = cast.isConversation && cast.speakers.length > 0 ? 'They also cover' : 'It also covers';
  const more = blurb ?? (others.length > 1 && `${covers} ${listTopics(others)}.`);
  return `${whoTalks(findings)} about ${main ?? listTopics(topics)}.${more ? ` ${more}` : ''}`;
}

/** Names and topics alone, which need no grammar. */
function inAnyLanguage(findings: Findings): string | undefined {
  const { cast } = findings;
  const topics = dweltOn(findings);
  const names = [...cast.speakers, ...cast.guests].slice(0, MOST_NAMES);
  if (names.length === 0 || topics.length < 3) return undefined;
  return `${names.join(', ')}: ${topics
    .slice(0, 3)
    .map(({ label }) => label)
    .join(', ')}.`;
}

/** Undefined where nothing can be said with confidence. */
export function writeLead(all: Findings): string | undefined {
  const findings = { ...all, topics: distinct(all.topics, LEADING_TOPICS) };
  const blurb = fromBlurb(findings);
  // A document says what it is about in its own first sentences, which open its key points.
  if (!findings.isSpoken) return blurb;
  if (!isEnglish(findings.language)) return blurb ?? inAnyLanguage(findings);
  const names = firstNames(findings.cast);
  const saysWho = names.length === 0 || names.some((name) => blurb?.includes(name));
  return blurb && saysWho ? blurb : inEnglish(findings, blurb);
}
