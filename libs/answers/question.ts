// What a question is about, apart from the way it is put.
import { isEnglish, isFunctionWord, timesHeard } from '../insights/english.js';
import { hasCapital, wordsOf } from '../insights/words.js';
import { detectLanguage } from '../text/language.js';
import { flatten } from './matching.js';

const ABOUT =
  /^(?:(?:and|so|ok|okay|please|can you|could you),? )*(?:what (?:is|was) said|what (?:do|does|did) (?:they|he|she|it|the \w+|this \w+) (?:have to )?(?:say|think)|what(?:['’]s| is| was) (?:the|that) (?:bit|story|thing|part)|(?:wasn['’]t there|there was) something|tell me(?: more)?|(?:do|does|did) (?:they|he|she|it|anyone) (?:say anything|talk)|summari[sz]e (?:the discussion|what (?:they|he|she) (?:said|says?))) (?:about|on|of|with|regarding) (.+?)[?.!]*$/i;

/** "What did they say about sourdough?" is searched for, and embedded, as "sourdough". */
export function subjectOf(question: string): string {
  return ABOUT.exec(question)?.[1] ?? question;
}

const ATTRIBUTED = [
  /^(?:what|how) (?:do|does|did) (.{1,60}?) (?:have to )?(?:say|think|feel) (?:about|of|on|regarding) (.+?)[?.!]*$/i,
  /^what(?:['’]s| is| was| are| were) (.{1,60}?)['’]s? (?:opinions?|take|views?|thoughts|advice) (?:about|of|on) (.+?)[?.!]*$/i,
];

/** The two halves of "What did Ines say about sourdough?". */
export function attributionOf(question: string): { name: string; subject: string } | undefined {
  const [, name, subject] = ATTRIBUTED.map((pattern) => pattern.exec(question)).find(Boolean) ?? [];
  return name && subject && subjectOf(question) === question ? { name, subject } : undefined;
}

/** What to search for, and in whose words. */
export interface Sought {
  text: string;
  speaker?: string;
}

/** A name that is no speaker's, or that two speakers share, stays a part of what is searched for. */
export function soughtBy(question: string, speakers: readonly string[]): Sought {
  const attribution = attributionOf(question);
  const [speaker, another] = attribution
    ? speakers.filter((each) => flatten(each).includes(flatten(attribution.name)))
    : [];
  return attribution && speaker && !another ? { text: attribution.subject, speaker } : { text: subjectOf(question) };
}

/** Whether the question asks for whatever there is on a subject, rather than for one fact. */
export function isOpenEnded(question: string): boolean {
  return (
    subjectOf(question) !== question ||
    attributionOf(question) !== undefined ||
    /\b(?:summari[sz]e|explain|describe|advice|tips|think (?:of|about)|say about)\b/i.test(question)
  );
}

/** Judged by its uncapitalised words, since names belong to no language. Too short a question is never foreign. */
export function isForeignTo(language: string | undefined, question: string): boolean {
  const words = wordsOf(question).filter((word, index) => index === 0 || !hasCapital(word));
  const english = words.filter(({ lower }) => isFunctionWord(lower) || timesHeard(lower) > 100).length;
  if (words.length < 3) return false;
  if (!isEnglish(language)) return english > 0.7 * words.length;
  const isPlainlyEnglish =
    english === words.length || /\b(?:the|what|who|how|why|when|where|which|did|does)\b/i.test(question);
  return !isPlainlyEnglish && (detectLanguage(question) ?? 'en') !== 'en';
}

const COMPARISON = [
  /^(?:please )?(?:compare|contrast) (.{1,80}?) (?:and|with|to|vs\.?|versus) (.{1,80}?)[?.!]*$/i,
  /^(?:what(?:['’]s| is| are) the )?differences? between (.{1,80}?) and (.{1,80}?)[?.!]*$/i,
  /^how (?:does|do) (.{1,80}?) (?:compare (?:to|with)|differ from) (.{1,80}?)[?.!]*$/i,
  /^((?:\S+ ){0,2}\S+) (?:vs\.?|versus) ((?:\S+ ){0,2}[^\s?]+)\??$/i,
];

/** The two sides of "Compare oak and ash". */
export function sidesOf(question: string): string[] | undefined {
  return COMPARISON.map((pattern) => pattern.exec(question))
    .find(Boolean)
    ?.slice(1);
}
