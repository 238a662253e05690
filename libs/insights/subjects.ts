// The things that an item talks about: whole names and noun phrases, told by the words on either side of them.
// A part-of-speech tagger (compromise) took 400 ms on an hour of talk, four times as long as all the rest of the reading.
import { stem } from '../text/stem.js';
import { hasClass, isEnglish, isFirstName, isFunctionWord, timesHeard, wordSet } from './english.js';
import { isSpoken, type Sentence } from './sentences.js';
import { namesOfSpeakers } from './speakers.js';
import { BEFORE_NOUN, commonest, couldBeNoun, rankTerms, surpriseOf, type Terms, VAGUE_WORDS } from './terms.js';
import { hasCapital, type Word } from './words.js';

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

/** Nouns that only hold a place in a sentence, whatever it is about. */
const EMPTY_NOUNS = wordSet(`
  ability advantage amount answer area background basis beginning benefit bottom challenge chance comment concept context
  conversation default detail difference direction discussion effect effort element experience extent factor figure focus form
  goal guest hand hour information instance issue item kind level link list listener matter middle minute moment month name
  notion opinion opportunity option order percent period person piece plenty portion purpose regard respect rest scenario
  second section side situation solution space standpoint state step story subject table top variety version week world`);
const ARTICLES = wordSet('a an the our your my their its');
const LONGEST_PHRASE_WORDS = 4;

interface Tally {
  spellings: Map<string, number>;
  uses: number[];
  /** Uses in which a noun phrase plainly begins with it, and in which one plainly ends with it. */
  opened: number;
  closed: number;
  /** Uses that are whole and follow an article, as only a noun's can. */
  withArticle: number;
  withThe: number;
  withA: number;
}

export function singular(lower: string): string {
  if (lower.length < 4 || /(?:ss|us|is|ics|\.js)$/.test(lower)) return lower;
  return lower.replace(/ies$/, 'y').replace(/(?<=ss|sh|x|tch)es$|s$/, '');
}

export function isEmptyWord(lower: string): boolean {
  return [lower, singular(lower)].some((form) => VAGUE_WORDS.has(form) || EMPTY_NOUNS.has(form));
}

export function isOnlyFirstName(label: string): boolean {
  return /^\p{Lu}\p{Ll}+$/u.test(label) && isFirstName(label.toLowerCase());
}

function isNameAt(words: readonly Word[], index: number): boolean {
  const word = words[index];
  if (!word || !hasCapital(word) || /^i(?:'|$)/.test(word.lower)) return false;
  return (index > 0 && !/[.!?…:"“]/.test(word.gap)) || /.\p{Lu}/u.test(word.text);
}

/** "Of" in "Bay of Biscay", "Up" in "Catch Up" and "X" in "X Window System" are no grammar, but part of a name. */
function isInsideName(words: readonly Word[], index: number): boolean {
  const { text = '', gap } = words[index] ?? {};
  const followsName = gap === ' ' && isNameAt(words, index - 1);
  const leadsName = words[index + 1]?.gap === ' ' && isNameAt(words, index + 1);
  if (text === 'of') return followsName && leadsName;
  return isNameAt(words, index) && (followsName || (leadsName && text.length === 1));
}

function carriesMeaning(word: Word, speakerNames: ReadonlySet<string>): boolean {
  const { lower, gap } = word;
  if (!/^\p{L}./u.test(lower) || lower.length > 40 || /[/[{]$/.test(gap) || /^(.)\1\1/.test(lower)) return false;
  if (lower.split('-').every(isFunctionWord) || hasClass(lower, 'TextValue', 'Expression', 'Month', 'WeekDay'))
    return false;
  return hasCapital(word) ? !speakerNames.has(lower) : !/.{2}[^pb]ly$/.test(lower);
}

/** The stretches of a sentence that hold no grammar, as the indexes of their first and last words. */
function runsOf(words: readonly Word[], speakerNames: ReadonlySet<string>): [number, number][] {
  const runs: [number, number][] = [];
  for (const [index, word] of words.entries()) {
    const isKept = carriesMeaning(word, speakerNames) || (!speakerNames.has(word.lower) && isInsideName(words, index));
    if (!isKept) continue;
    const last = runs.at(-1);
    const joins = /^ (?:& )?$/.test(word.gap) && words[index - 1]?.lower !== word.lower;
    if (joins && last?.[1] === index - 1) last[1] = index;
    else runs.push([index, index]);
  }
  return runs;
}

function opensPhrase(words: readonly Word[], from: number, runStart: number): boolean {
  if (isNameAt(words, from)) return true;
  const afterAdjective = from === runStart + 1 && hasClass(words[runStart]?.lower ?? '', 'Adjective');
  const before = words[from - (afterAdjective ? 2 : 1)]?.lower ?? '';
  // "About training models" holds a verb, and "the training data" does not.
  const mayBeVerb = words[from]?.lower.endsWith('ing') && words[from + 1]?.gap === ' ' && !ARTICLES.has(before);
  return BEFORE_NOUN.has(before) && !(mayBeVerb && !isFunctionWord(words[from + 1]?.lower ?? ''));
}

function closesPhrase(words: readonly Word[], to: number, runEnd: number): boolean {
  const next = words[to + 1];
  if (to < runEnd) return hasClass(next?.lower ?? '', 'PresentTense', 'PastTense');
  const takesObject =
    next?.gap === ' ' && (ARTICLES.has(next.lower) || /^(?:it|them|you|us|me|up|out|off)$/.test(next.lower));
  return !takesObject;
}

function tallyPhrases(sentences: readonly Sentence[]): Map<string, Tally> {
  const speakerNames = namesOfSpeakers(sentences);
  const tallies = new Map<string, Tally>();
  for (const [at, { text, words }] of sentences.entries()) {
    for (const [first, last] of runsOf(words, speakerNames)) {
      const splitsName = (index: number): boolean =>
        index > first && index <= last && isNameAt(words, index) && isNameAt(words, index - 1);
      for (let from = first; from <= last; from++) {
        if (splitsName(from) || words[from]?.text === 'of') continue;
        let key = '';
        for (let to = from; to <= Math.min(last, from + LONGEST_PHRASE_WORDS - 1); to++) {
          const word = words[to]!;
          // "Go" the name is kept apart from "go" the word.
          const isEverydayName = from === to && isNameAt(words, to) && timesHeard(word.lower) > 3000;
          key += (key && ' ') + singular(word.lower);
          if (splitsName(to + 1) || word.text === 'of') continue;
          const own = isEverydayName ? word.text : key;
          const tally: Tally = tallies.get(own) ?? {
            spellings: new Map(),
            uses: [],
            opened: 0,
            closed: 0,
            withArticle: 0,
            withThe: 0,
            withA: 0,
          };
          const isClosed = closesPhrase(words, to, last);
          const spelling = text.slice(words[from]?.from, word.to);
          // Neither the capital that opens a sentence nor the singular in "a bee keeper" is a guide to the spelling.
          tally.spellings.set(
            spelling,
            (tally.spellings.get(spelling) ?? 0) + (from === 0 ? 0.01 : isClosed ? 1 : 0.1),
          );
          tally.uses.push(at);
          if (opensPhrase(words, from, first)) tally.opened++;
          if (isClosed) tally.closed++;
          if (isClosed && ARTICLES.has(words[from - 1]?.lower ?? '')) tally.withArticle++;
          if (isClosed && words[from - 1]?.lower === 'the') tally.withThe++;
          if (isClosed && /^an?$/.test(words[from - 1]?.lower ?? '')) tally.withA++;
          tallies.set(own, tally);
        }
      }
    }
  }
  return tallies;
}

function isNounPhrase(label: string, { uses, opened, closed, withArticle }: Tally): boolean {
  const words = label.split(' ');
  const [first = '', head = first] = [words[0], words.at(-1)];
  const isPlain = (word: string): boolean => !/\p{Lu}/u.test(word);
  const isVerb = (word: string): boolean => hasClass(word, 'PresentTense', 'PastTense') || word === 'called';
  if (words.length === 1 && hasClass(head.toLowerCase(), 'Demonym')) return false;
  if (!isPlain(first) && !isPlain(head)) return opened > 0 && !(words.length === 1 && isEmptyWord(head.toLowerCase()));
  const looksLikeNoun = couldBeNoun(head, 'en') && !/(?:ular|inal|menal|tual|i[sz]e)$/.test(head);
  // An empty word may still end a set phrase, such as "public opinion".
  const isSetPhrase =
    words.length > 1 && uses.length > 3 && isPlain(first) && !isEmptyWord(first) && !VAGUE_WORDS.has(singular(head));
  if (
    isPlain(head) &&
    ((isEmptyWord(head) && !isSetPhrase) || (!looksLikeNoun && withArticle < Math.max(4, uses.length / 3)))
  )
    return false;
  if (words.length === 1 && hasClass(head, 'Infinitive', 'PresentTense') && withArticle === 0) return false;
  if (/^(?:best|better|worst|worse)$/.test(head)) return false;
  if (
    words.length > 1 &&
    (words.slice(1, -1).some(isVerb) || (isVerb(head) && (isPlain(first) ? uses.length < 3 : withArticle === 0)))
  )
    return false;
  if (isPlain(first) && (VAGUE_WORDS.has(first) || hasClass(first, 'Comparative', 'Superlative'))) return false;
  // Shares set by reading the phrases of 28 podcast episodes.
  return opened >= uses.length / (head.endsWith('ing') ? 8 : 4) && closed >= uses.length * 0.4;
}

function interestOf(label: string, language: string | undefined): number {
  const rarity = (1 + Math.min(5, surpriseOf(label, language))) / 6;
  if (label.includes(' ')) return 1.4 * rarity;
  return /\p{Lu}/u.test(label) && language !== 'de' ? rarity : 0.55 * rarity;
}

export function isPlural(label: string): boolean {
  return singular(label) !== label;
}

/** Someone who speaks of "a container" and of "containers" is talking about containers. */
function labelOf({ spellings }: Tally): string {
  const weigh = (spelling: string, count: number): number => (isPlural(spelling) ? 3 * count : count);
  return commonest(new Map([...spellings].map(([spelling, count]) => [spelling, weigh(spelling, count)])));
}

function phraseOf(label: string, isName: boolean, { withThe, withA, withArticle, closed }: Tally): string {
  if (/^\p{Ll}+ing$/u.test(label)) return label;
  if (withThe > closed * (isName || withA > 0 ? 0.45 : 0.35)) return `the ${label}`;
  if (isName || isPlural(label)) return label;
  if (withA < Math.max(1, closed * 0.2)) return withArticle > closed * 0.4 ? `the ${label}` : label;
  return /(?:s|x|ch|sh)$/.test(label) ? `${label}es` : `${label.replace(/(?<![aeiou])y$/, 'ie')}s`;
}

/** Talkers name people, places and famous firms all the time without talking about them. */
function isInPassing(label: string): boolean {
  const [first = '', ...rest] = label.split(' ');
  const isPerson = rest.length > 0 && isOnlyFirstName(first) && /^\p{Lu}/u.test(rest.join(''));
  return (
    isPerson || (/^\p{Lu}/u.test(label) && hasClass(label.toLowerCase(), 'Country', 'Region', 'City', 'Organization'))
  );
}

function englishSubjects(sentences: readonly Sentence[]): Subject[] {
  const isTalk = isSpoken(sentences[0] ?? {});
  const phrases = [...tallyPhrases(sentences)].flatMap(([key, tally]) => {
    if (tally.uses.length < 2 && key.includes(' ')) return [];
    const label = labelOf(tally);
    if (label.length < 3 && tally.uses.length < 8 && !/^\p{Lu}[\p{Lu}\d#]$/u.test(label)) return [];
    // Talk is full of first names, which mean nothing to someone who was not there.
    const isAcquaintance = isTalk && isOnlyFirstName(label);
    if (isAcquaintance || !isNounPhrase(label, tally)) return [];
    const isName = label.split(' ').every((word) => /\p{Lu}/u.test(word));
    const phrase = phraseOf(label, isName, tally);
    return [
      {
        key,
        label,
        phrase,
        isName,
        uses: tally.uses,
        interest: interestOf(label, 'en') * (isTalk && isInPassing(label) ? 0.5 : 1),
      },
    ];
  });
  const inLonger = new Map<string, number>();
  for (const { key, uses } of phrases) {
    const words = key.split(' ');
    for (const part of words
      .slice(1)
      .flatMap((_, cut) => [words.slice(cut + 1).join(' '), words.slice(0, cut + 1).join(' ')]))
      inLonger.set(part, Math.max(uses.length, inLonger.get(part) ?? 0));
  }
  // "Network" gives way to "neural network" if that is how it mostly comes.
  return phrases.filter(({ key, uses }) => (inLonger.get(key.toLowerCase()) ?? 0) < uses.length * 0.6);
}

function usesOfTerms({ byKey, bySentence }: Terms): Map<string, number[]> {
  const uses = new Map([...byKey.keys()].map((key) => [key, [] as number[]]));
  for (const [at, keys] of bySentence.entries()) for (const key of keys) uses.get(key)?.push(at);
  return uses;
}

/** Without a grammar for the language, its subjects are its recurring words and pairs of words. */
function recurringTerms(terms: Terms, language: string | undefined): Subject[] {
  const uses = usesOfTerms(terms);
  return rankTerms(terms.byKey.values())
    .filter(({ isTopic }) => isTopic)
    .map(({ key, label }) => ({
      key: label.toLowerCase().split(' ').map(singular).join(' '),
      label,
      phrase: label,
      isName: false,
      uses: uses.get(key) ?? [],
      interest: interestOf(label, language),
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
