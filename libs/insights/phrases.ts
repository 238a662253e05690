// Finds whole names and noun phrases in English, by the words on either side of all their uses.
// A part-of-speech tagger (compromise) took 400 ms on an hour of talk, over twice as long as all the rest of the reading.
import { hasClass, isFunctionWord, timesHeard, wordSet } from './english.js';
import { isEmptyWord, singular } from './nouns.js';
import { isSpoken, type Sentence } from './sentences.js';
import { namesOfSpeakers } from './speakers.js';
import { BEFORE_NOUN, couldBeNoun, VAGUE_WORDS } from './terms.js';
import { hasCapital, type Word } from './words.js';

export interface Tally {
  spellings: Map<string, number>;
  /** The index of the sentence of each use. */
  uses: number[];
  /** Uses in which a noun phrase plainly begins with it, and in which one plainly ends with it. */
  opened: number;
  closed: number;
  /** Of the closed uses, those that follow any article or possessive, as only a noun's can; "the"; and "a". */
  withArticle: number;
  withThe: number;
  withA: number;
}

const ARTICLES = wordSet('a an the our your my their its');
const LONGEST_PHRASE_WORDS = 4;
/** A word heard this often in SUBTLEXus is kept apart from a name that is spelled like it: "go" from "Go". */
const EVERYDAY_COUNT = 3000;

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
    const joins = /^(?: |' | & )$/.test(word.gap) && words[index - 1]?.lower !== word.lower;
    if (joins && last?.[1] === index - 1) last[1] = index;
    else runs.push([index, index]);
  }
  return runs;
}

function opensPhrase(words: readonly Word[], from: number, to: number, runStart: number): boolean {
  if (isNameAt(words, from)) return true;
  if (from === 0) return /^(?:is|are|was|were|has|have)$/.test(words[to + 1]?.lower ?? '');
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

/** Every stretch of a run that cuts no name in two, with its key. */
function* phrasesIn(words: readonly Word[], [first, last]: [number, number]): Generator<[string, number, number]> {
  const splitsName = (index: number): boolean =>
    index > first && index <= last && isNameAt(words, index) && isNameAt(words, index - 1);
  for (let from = first; from <= last; from++) {
    if (splitsName(from) || words[from]?.text === 'of') continue;
    let key = '';
    for (let to = from; to <= Math.min(last, from + LONGEST_PHRASE_WORDS - 1); to++) {
      const { text, lower } = words[to]!;
      key += (key && ' ') + singular(lower);
      const isEverydayName = from === to && isNameAt(words, to) && timesHeard(lower) > EVERYDAY_COUNT;
      if (!splitsName(to + 1) && text !== 'of') yield [isEverydayName ? text : key, from, to];
    }
  }
}

function emptyTally(): Tally {
  return { spellings: new Map(), uses: [], opened: 0, closed: 0, withArticle: 0, withThe: 0, withA: 0 };
}

/** Whatever may be a phrase, by its key. */
export function tallyPhrases(sentences: readonly Sentence[]): Map<string, Tally> {
  const speakerNames = namesOfSpeakers(sentences);
  const tallies = new Map<string, Tally>();
  const seen = new Set<string>();
  for (const [at, sentence] of sentences.entries()) {
    const { text, words } = sentence;
    // A running header says nothing new on the next page.
    if (!isSpoken(sentence) && seen.size === seen.add(text.replace(/\d+/g, '')).size) continue;
    for (const run of runsOf(words, speakerNames)) {
      for (const [key, from, to] of phrasesIn(words, run)) {
        const tally = tallies.get(key) ?? emptyTally();
        tallies.set(key, tally);
        const isClosed = closesPhrase(words, to, run[1]);
        const spelling = text.slice(words[from]?.from, words[to]?.to);
        // Neither the capital that opens a sentence nor the singular in "a bee keeper" is a guide to the spelling.
        const trust = from === 0 ? 0.01 : isClosed ? 1 : 0.1;
        tally.spellings.set(spelling, (tally.spellings.get(spelling) ?? 0) + trust);
        tally.uses.push(at);
        if (opensPhrase(words, from, to, run[0])) tally.opened++;
        if (!isClosed) continue;
        const before = words[from - 1]?.lower ?? '';
        tally.closed++;
        if (ARTICLES.has(before)) tally.withArticle++;
        if (before === 'the') tally.withThe++;
        if (before === 'a' || before === 'an') tally.withA++;
      }
    }
  }
  return tallies;
}

const isPlain = (word: string): boolean => !/\p{Lu}/u.test(word);
const isVerb = (word: string): boolean => hasClass(word, 'PresentTense', 'PastTense') || word === 'called';

function endsInNoun(words: readonly string[], { uses, withArticle }: Tally): boolean {
  const [first = '', head = first] = [words[0], words.at(-1)];
  if (!isPlain(head)) return true;
  // An empty word may still end a set phrase, such as "public opinion".
  const isSetPhrase = uses.length > 3 && isPlain(first) && !isEmptyWord(first) && !VAGUE_WORDS.has(singular(head));
  if ((isEmptyWord(head) && !isSetPhrase) || /^(?:best|better|worst|worse)$/.test(head)) return false;
  if (!couldBeNoun(head, 'en') || /(?:ular|inal|menal|tual|i[sz]e)$/.test(head))
    return withArticle >= Math.max(4, uses.length / 3);
  if (words.length === 1) return withArticle > 0 || !hasClass(head, 'Infinitive', 'PresentTense');
  return !isVerb(head) || (isPlain(first) ? uses.length > 2 : withArticle > 0);
}

export function isNounPhrase(label: string, tally: Tally): boolean {
  const { uses, opened, closed } = tally;
  const words = label.split(' ');
  const [first = '', head = first] = [words[0], words.at(-1)];
  if (words.length === 1 && (hasClass(head.toLowerCase(), 'Demonym') || isEmptyWord(head.toLowerCase()))) return false;
  if (!isPlain(first) && !isPlain(head)) return opened > 0;
  const opensVaguely = words.length > 1 && (VAGUE_WORDS.has(first) || hasClass(first, 'Comparative', 'Superlative'));
  if (opensVaguely || words.slice(1, -1).some(isVerb) || !endsInNoun(words, tally)) return false;
  // Shares set by reading the phrases of 28 podcast episodes.
  return opened >= uses.length / (head.endsWith('ing') || uses.length > 20 ? 8 : 4) && closed >= uses.length * 0.4;
}
