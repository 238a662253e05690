// The things that an item talks about, and where.
import { stem } from '../text/stem.js';
import { isStopWord } from '../text/stop-words.js';
import { hasClass, isEnglish } from './english.js';
import { isOnlyFirstName, isPlural, isWorkaday, singular } from './nouns.js';
import { isNounPhrase, type Tally, tallyPhrases } from './phrases.js';
import { isSpoken, type Sentence } from './sentences.js';
import { commonest, rankTerms, surpriseOf, type Terms } from './terms.js';

export interface Subject {
  /** Its words in lower case and in the singular. */
  key: string;
  /** As the item writes it, in the plural if it often does. */
  label: string;
  /** The label as it stands in a sentence: "the compiler", but "compilers" and "Rust". */
  phrase: string;
  isName: boolean;
  /** The index of the sentence of each use, in order. */
  uses: number[];
  /** From 0 to about 1.5: how much it would tell a reader who saw nothing else. */
  interest: number;
}

/** A few minutes of talk, or a page or two, in which a thing that is named once may matter. */
export function isShort(sentences: readonly Sentence[]): boolean {
  return sentences.length < 60;
}

function interestOf(label: string, language: string | undefined): number {
  const rarity = (1 + Math.min(5, surpriseOf(label, language))) / 6;
  if (label.includes(' ')) return 1.4 * rarity;
  return /\p{Lu}/u.test(label) && language !== 'de' ? rarity : 0.55 * rarity;
}

/** Whether its phrase takes a plural verb. A name of one word may end in an s by chance. */
export function isMany({ phrase, isName }: Subject): boolean {
  return /^\p{Lu}+s$/u.test(phrase) || (isPlural(phrase) && (!isName || phrase.includes(' ')));
}

/** Someone who speaks of "a container" and of "containers" is talking about containers. */
function labelOf({ spellings }: Tally): string {
  const weigh = (spelling: string, count: number): number => (isPlural(spelling) ? 3 * count : count);
  return commonest(new Map([...spellings].map(([spelling, count]) => [spelling, weigh(spelling, count)])));
}

function phraseOf(label: string, isName: boolean, { withThe, withA, withArticle, closed }: Tally): string {
  if (/^\p{Ll}+ing$/u.test(label)) return label;
  if (withThe > closed * (isName || withA > 0 ? 0.45 : 0.35)) return `the ${label}`;
  if (/^\p{Lu}{2,4}$/u.test(label) && withA > closed * 0.2) return `${label}s`;
  if (isName || isPlural(label)) return label;
  if (withA < Math.max(1, closed * 0.2)) return withArticle > closed * 0.4 ? `the ${label}` : label;
  return /(?:s|x|ch|sh)$/.test(label) ? `${label}es` : `${label.replace(/(?<![aeiou])y$/, 'ie')}s`;
}

/** Talkers name people, places and famous firms all the time without talking about them. */
function isInPassing(label: string): boolean {
  const [first = '', ...rest] = label.split(' ');
  const isPerson = rest.length > 0 && isOnlyFirstName(first) && /^\p{Lu}/u.test(rest.join(''));
  return (
    isPerson ||
    isWorkaday(label) ||
    (/^\p{Lu}/u.test(label) && hasClass(label.toLowerCase(), 'Country', 'Region', 'City', 'Organization'))
  );
}

function englishSubjects(sentences: readonly Sentence[]): Subject[] {
  const isTalk = isSpoken(sentences[0] ?? {});
  const phrases = [...tallyPhrases(sentences)].flatMap(([key, tally]) => {
    if (tally.uses.length < 2 && (key.includes(' ') || !isShort(sentences))) return [];
    const label = labelOf(tally);
    if (label.length < 3 && tally.uses.length < 8 && !/^\p{Lu}[\p{Lu}\d#]$/u.test(label)) return [];
    // Talk is full of first names, which mean nothing to someone who was not there.
    const isAcquaintance = isTalk && isOnlyFirstName(label);
    if (isAcquaintance || !isNounPhrase(label, tally)) return [];
    const isName = label.split(' ').every((word) => /\p{Lu}/u.test(word));
    const interest = interestOf(label, 'en') * (isTalk && isInPassing(label) ? 0.5 : 1);
    return [{ key, label, phrase: phraseOf(label, isName, tally), isName, uses: tally.uses, interest }];
  });
  const inLonger = new Map<string, number>();
  for (const { key, uses } of phrases) {
    const words = key.split(' ');
    for (let cut = 1; cut < words.length; cut++) {
      for (const part of [words.slice(0, cut).join(' '), words.slice(cut).join(' ')])
        inLonger.set(part, Math.max(uses.length, inLonger.get(part) ?? 0));
    }
  }
  // "Network" gives way to "neural network" if that is how it mostly comes.
  return phrases.filter(({ key, uses }) => (inLonger.get(key.toLowerCase()) ?? 0) < uses.length * 0.6);
}

function usesOfTerms({ byKey, bySentence }: Terms): Map<string, number[]> {
  const uses = new Map([...byKey.keys()].map((key) => [key, [] as number[]]));
  for (const [at, keys] of bySentence.entries()) for (const key of keys) uses.get(key)?.push(at);
  return uses;
}

/** The stop lists hold only single Chinese characters, and Thai is cut into syllables where a word is unknown. */
function isGrammar(label: string, language: string | undefined): boolean {
  if (language === 'zh') return Array.from(label).every((character) => isStopWord(character, language));
  return language === 'th' && label.length < 5;
}

/** Without a grammar for the language, its subjects are its recurring words and pairs of words. */
function recurringTerms(terms: Terms, language: string | undefined): Subject[] {
  const uses = usesOfTerms(terms);
  return rankTerms(terms.byKey.values())
    .filter(({ isTopic, label }) => isTopic && !isGrammar(label, language))
    .map(({ key, label }) => ({
      key: label.toLowerCase().split(' ').map(singular).join(' '),
      label,
      phrase: label,
      isName: false,
      uses: uses.get(key) ?? [],
      // With no way to tell a noun, a lone word in lower case is as likely to be a verb or a pronoun.
      interest: interestOf(label, language) * (/^\p{Ll}+$/u.test(label) ? 0.6 : 1),
    }));
}

export function findSubjects(sentences: readonly Sentence[], terms: Terms, language: string | undefined): Subject[] {
  if (!isEnglish(language)) return recurringTerms(terms, language);
  const uses = usesOfTerms(terms);
  // An item on learning mostly says "learn".
  const isActivity = ({ label, uses }: Subject): boolean => /^\p{Ll}+ing$/u.test(label) && uses.length > 9;
  return englishSubjects(sentences).map((subject) =>
    isActivity(subject) ? { ...subject, uses: uses.get(stem(subject.label, language)) ?? subject.uses } : subject,
  );
}
