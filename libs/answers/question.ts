// What a question is about, apart from the way it is put.
import { isEnglish, isFunctionWord, rarity, timesHeard, wordSet } from '../insights/english.js';
import { hasCapital, wordsOf } from '../insights/words.js';
import { analyse, type Token } from '../text/analyse.js';
import { detectLanguage } from '../text/language.js';
import { flatten } from './find-quote.js';
import { baseStem } from './irregular-forms.js';

export interface QuestionTerm {
  term: string;
  word: string;
  /** The stem of "build" for "built"; otherwise the same as `term`. */
  base: string;
  /** In capitals, it is not the small word that it is spelled like. */
  isAcronym: boolean;
  /** From 0 to 1: how much finding this word says that a sentence is about the question. */
  weight: number;
  /** Written with a capital or a digit: nothing else can stand in for it. */
  isName: boolean;
}

export type Expected = 'website' | 'date' | 'number' | 'name' | 'reason' | 'definition';

/** Words about the asking or about the recording, which the answer itself will not hold. */
const FRAME_WORDS = wordSet(`
  say says said saying tell tells told talk talks talked talking discuss discusses discussed discussing discussion mention
  mentions mentioned think thinks thought feel feels explain explains explained describe describes summarise summarize
  summary episode episodes podcast guest guests host hosts speaker speakers according kind sort type name called happen
  happened happens come comes came opinion deal thoughts`);

const ABOUT =
  /^(?:(?:and|so|ok|okay|please|can you|could you),? )*(?:what (?:is|was) said|what (?:do|does|did) (?:they|he|she|it|the \w+|this \w+) (?:have to )?(?:say|think)|tell me(?: more)?|(?:do|does|did) (?:they|he|she|it|anyone) (?:say anything|talk)|summari[sz]e (?:the discussion|what (?:they|he|she) (?:said|says?))) (?:about|on|of|regarding) (.+?)[?.!]*$/i;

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

/** `language` is that of the text that the terms are to be found in, so that both are stemmed alike. */
export function termsOf(question: string, language: string | undefined): QuestionTerm[] {
  const isAcronym = ({ word, from, to }: Token): boolean =>
    isFunctionWord(word) && /^[A-Z]{2,3}$/.test(question.slice(from, to)) && /[a-z]/.test(question);
  const content = analyse(question, language).filter(
    (token) => !token.stop && (isAcronym(token) || !isFunctionWord(token.word)),
  );
  const telling = content.filter(({ word }) => !FRAME_WORDS.has(word));
  const terms = telling.map((token) => {
    const { term, word, from, to } = token;
    const weight = isEnglish(language) && !isAcronym(token) ? rarity(word) : 0.3 + 0.05 * Buffer.byteLength(word);
    const isName = (from > 0 && language !== 'de' && /^\p{Lu}/u.test(question.slice(from, to))) || /\d/.test(word);
    return {
      term,
      word,
      base: baseStem(word) ?? term,
      isAcronym: isAcronym(token),
      weight: Math.min(0.8, weight),
      isName,
    };
  });
  return [...new Map(terms.map((term) => [term.term, term])).values()];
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

const EXPECTATIONS: [RegExp, Expected][] = [
  [
    /\b(?:what|which)(?:['’]s| is| was)? (?:the |their |his |her )?(?:\S+ )?(?:website|url|web address|link)\b/i,
    'website',
  ],
  [
    /\bwhen\b(?! (?:the|they|he|she|it|discussing|talking)\b)|\b(?:what|which) (?:year|century|decade|date|month|day)/i,
    'date',
  ],
  [/\bhow (?:many|much|long|old|far|big|large|often)\b|\bwhat (?:percent|number|amount|proportion|price)/i, 'number'],
  [
    /\b(?:who|whom|whose|where)\b|\b(?:name|called)\b|\b(?:what|which) (?:\w+ )?(?:country|city|state|region|company|group|organi[sz]ation|language|religion|person|tool|book)\b/i,
    'name',
  ],
  [/^why\b/i, 'reason'],
];

/** The "sourdough" of "What is sourdough?". */
export function termToDefine(question: string): string | undefined {
  return /^(?:what|who)(?:['’]s| is| are) (?:an? )?(?!the )([^\s?"]+(?: [^\s?"]+){0,2})\??$/i.exec(question)?.[1];
}

export function expectedBy(question: string): Expected | undefined {
  if (termToDefine(question)) return 'definition';
  return EXPECTATIONS.find(([pattern]) => pattern.test(question))?.[1];
}
