// The first paragraph of a summary, which says who talks about what. It is the one part that is not quoted.
import type { Announcement } from './billing.js';
import type { Cast } from './cast.js';
import { hasClass, isEnglish, isFunctionWord } from './english.js';
import { isEmptyWord } from './subjects.js';
import { distinct, flatten, holds, type Topic } from './topics.js';
import { wordsOf } from './words.js';

export interface Findings {
  cast: Cast;
  announcements: readonly Announcement[];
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

/** The publisher's own words, from the first sentence that is about this item rather than the show. */
function fromBlurb({ blurb, topics }: Findings): string | undefined {
  const last = blurb.findIndex((sentence) => sentence.length > 40 && bearsOut(sentence, topics));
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
        bearsOut(subject, isOfWhole ? topics : topics.slice(0, 2))),
  );
  // An aside about something else, such as the next episode, does not outweigh what runs through this one.
  const fits = ({ subject = '' }: Announcement): boolean =>
    !dominantSubject(topics) || bearsOut(subject, topics.slice(0, 1));
  return (borneOut.find(({ isOfWhole }) => isOfWhole) ?? borneOut.find(fits))?.subject;
}

function dominantSubject([first, second]: readonly Topic[]): string | undefined {
  return first && second && first.spread >= 0.8 && first.weight >= second.weight * DOMINANCE ? first.phrase : undefined;
}

/** A bare everyday word, such as "tasks", says little beside a name or a phrase. */
function listTopics(topics: readonly Topic[]): string {
  const telling = topics.filter(
    ({ isName, isBilled, key }, rank) => rank < 2 || isName || isBilled || key.includes(' '),
  );
  return listOf((telling.length >= 3 ? telling : topics).slice(0, 3).map(({ phrase }) => phrase));
}

function dweltOn({ topics }: Findings): Topic[] {
  return topics.filter(({ uses }) => uses.length >= FEWEST_USES);
}

function inEnglish(findings: Findings): string | undefined {
  const { cast } = findings;
  const topics = dweltOn(findings);
  const main = announcedSubject(findings) ?? dominantSubject(topics);
  if (!main) return topics.length > 0 ? `${whoTalks(findings)} about ${listTopics(topics)}.` : undefined;
  const others = topics.filter((topic) => !holds(flatten(main), topic));
  const covers = cast.isConversation && cast.speakers.length > 0 ? 'They also cover' : 'It also covers';
  return `${whoTalks(findings)} about ${main}.${others.length > 1 ? ` ${covers} ${listTopics(others)}.` : ''}`;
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
  // A document says what it is about in its own first sentences, which open its key points.
  if (!findings.isSpoken) return fromBlurb(findings);
  return fromBlurb(findings) ?? (isEnglish(findings.language) ? inEnglish(findings) : inAnyLanguage(findings));
}
