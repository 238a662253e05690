// Finds the names in an item from how it capitalises its words. It needs no model, and works in any cased script.
import type { Range } from '../text/range.js';
import {
  hasClass,
  isDictionaryWord,
  isEnglish,
  isFirstName,
  isFunctionWord,
  isUsuallyCapitalised,
  timesHeard,
  wordSet,
} from './english.js';
import type { Sentence } from './sentences.js';
import { hasCapital, overlap, type Word } from './words.js';

/** How often the item writes each word in lower case, with a capital in mid-sentence, and to open a sentence. */
interface Habits {
  lower: Map<string, number>;
  capital: Map<string, number>;
  opening: Map<string, number>;
  english: boolean;
}

const PARTICLES = wordSet('de del della di da dos du van von der den bin ibn al el la le');
const RANKS = wordSet(`
  president secretary minister senator governor mayor chancellor ambassador king queen prince princess pope bishop lord lady
  sir general admiral colonel captain judge justice professor doctor director chairman ceo cto coach`);
const TITLE_LINKS = /^ (?:of|for|with|in|on|to|by|from|is|the|and|a)(?: (?:the|a|an|for|your))? $/;
const NAMING = /\b(?:called|titled|entitled|named|book|novel|memoir|essay|paper|talk|post)(?: is| was)?[,:]? $/i;
/** "I", "I'm", and adjectives made from names, such as "Unix-like". */
const NEVER_A_NAME =
  /^I(?:['’]|$)|-(?:\p{Ll}*(?:ed|ing|ic|ly)|like|ish|y|style|only|first|native|driven|wise|type)$|['’]y$|^(?:pro|anti|non|pre|post)-/u;
const QUOTED = /["“]([^"“”]{2,90})["”]|《([^《》]{1,60})》|『([^『』]{1,60})』/g;
const REPORTS_SPEECH =
  /(?:^|\b(?:like|sa(?:ys?|id|ying)|ask\w*|think\w*|thought|go(?:es|ing)?|t(?:ell|old) \w+|wrote|writes?|just|that|of)[,:]? )$/i;
const SOUNDS_SPOKEN =
  /^(?:I|We|It|This|That|There|Oh|Hey|Well|Yeah|Yes|No|Okay|Wow|So|Let)\b|[?!]|\. |^\w+(?:ed|ing)$|^\p{Lu}+$/u;
/** A word heard this often in SUBTLEXus opens sentences for its own sake: "Check GitHub", "Using React". */
const EVERYDAY_COUNT = 1500;
const LONGEST_NAME_WORDS = 8;

function opensSentence(word: Word, index: number): boolean {
  return index === 0 || /[.!?…:"“«„(\]\n|•]|--/.test(word.gap);
}

function hasOddShape({ text }: Word): boolean {
  return /.\p{Lu}|\p{L}\d|[+#]$|\.js$/u.test(text);
}

/** A heading or a shout capitalises every word, so its capitals say nothing. */
function isAllCapitals({ text, words }: Sentence): boolean {
  if (/\p{Ll}\.$/u.test(text)) return false;
  const long = words.filter((word) => word.text.length > 3);
  return long.length >= 4 && long.every(hasCapital) && !words.some((word) => word.gap.includes(','));
}

function habitsOf(sentences: readonly Sentence[], language: string | undefined): Habits {
  const habits: Habits = { lower: new Map(), capital: new Map(), opening: new Map(), english: isEnglish(language) };
  for (const sentence of sentences.filter((each) => !isAllCapitals(each))) {
    for (const [index, word] of sentence.words.entries()) {
      const capitals = opensSentence(word, index) ? habits.opening : habits.capital;
      const counts = hasCapital(word) ? capitals : habits.lower;
      counts.set(word.lower, (counts.get(word.lower) ?? 0) + 1);
    }
  }
  return habits;
}

function isNameAtOpening(word: Word, next: Word | undefined, habits: Habits): boolean {
  if (isFunctionWord(word.lower) || hasClass(word.lower, 'Expression')) return false;
  const isLabel = /^\p{Lu}{5,}$/u.test(word.text) && timesHeard(word.lower) > 100;
  if (hasOddShape(word)) return !isLabel;
  if ((habits.capital.get(word.lower) ?? 0) > (habits.lower.get(word.lower) ?? 0)) return true;
  const startsRun = next?.gap === ' ' && hasCapital(next) && !isFunctionWord(next.lower);
  if (startsRun && isFirstName(word.lower)) return true;
  if (!habits.english) return false;
  if (!word.lower.split('-').every(isDictionaryWord)) return startsRun || (habits.opening.get(word.lower) ?? 0) > 1;
  return startsRun && timesHeard(word.lower) < EVERYDAY_COUNT && !/(?:ing|ly|ed)$/.test(word.lower);
}

function continuesName(previous: Word, word: Word): boolean {
  if (word.gap === ' ' || word.gap === ' & ') return true;
  // "Kent C. Dodds" is one name, but "written in C. Just try it" is two sentences.
  const opensAnother = timesHeard(word.lower) > EVERYDAY_COUNT && !isUsuallyCapitalised(word.lower);
  return word.gap === '. ' && /^(?:\p{Lu}|St)$/u.test(previous.text) && !opensAnother && !isFunctionWord(word.lower);
}

function withoutLooseEnds(run: Word[]): Word[] {
  const isLoose = (word: Word): boolean => PARTICLES.has(word.text) || /^(?:Mr|Mrs|Ms|Dr|Prof)$/.test(word.text);
  const first = run.findIndex((word) => !isLoose(word));
  const name = first < 0 ? [] : run.slice(first, run.findLastIndex((word) => !isLoose(word)) + 1);
  return name.every((word) => isFunctionWord(word.lower)) && name.length < 2 ? [] : name;
}

function capitalisedRuns({ text, words }: Sentence, habits: Habits): Word[][] {
  const runs: Word[][] = [];
  let run: Word[] = [];
  for (const [index, word] of words.entries()) {
    const previous = run.at(-1);
    const joins = previous !== undefined && continuesName(previous, word);
    const numbersTitle = /^\d{1,3}$/.test(word.text) && NAMING.test(text.slice(0, word.from).slice(-20));
    const capitalised = (hasCapital(word) || numbersTitle) && !NEVER_A_NAME.test(word.text);
    const isName =
      capitalised && (joins || !opensSentence(word, index) || isNameAtOpening(word, words[index + 1], habits));
    if (joins && (isName || PARTICLES.has(word.text))) run.push(word);
    else runs.push((run = isName ? [word] : []));
  }
  return runs.map(withoutLooseEnds).filter((name) => name.length > 0 && name.length <= LONGEST_NAME_WORDS);
}

/** "Summer" and "Code" are ordinary words, so capitals on both sides of "of" mark one title and not two names. */
function isOrdinary(word: Word | undefined, habits: Habits): boolean {
  if (!word || hasOddShape(word) || isFirstName(word.lower)) return false;
  const known = timesHeard(word.lower) > 0 && (!isUsuallyCapitalised(word.lower) || isFunctionWord(word.lower));
  return known && (habits.capital.get(word.lower) ?? 0) <= 4 + (habits.lower.get(word.lower) ?? 0);
}

function isOneTitle(text: string, left: Word[], right: Word[], habits: Habits): boolean {
  const link = text.slice(left.at(-1)?.to, right[0]?.from);
  if (!TITLE_LINKS.test(link) || left.length + right.length > LONGEST_NAME_WORDS) return false;
  if (hasClass(right[0]?.lower ?? '', 'City', 'Country', 'Region') && link !== ' of ') return false;
  if (NAMING.test(text.slice(0, left[0]?.from).slice(-20)))
    return link !== ' by ' && !isFirstName(right[0]?.lower ?? '');
  if (link.endsWith(' the ') && /\bread(?:ing)? (?:the )?$/i.test(text.slice(0, left[0]?.from).slice(-20))) return true;
  if (link.startsWith(' of ')) return isOrdinary(left.at(-1), habits) && !isFirstName(left[0]?.lower ?? '');
  // "Start with Why" is a title, but "Parcel in Rust" is two names that happen to be words.
  const isEveryday = timesHeard(left.at(-1)?.lower ?? '') > EVERYDAY_COUNT && !isFirstName(left.at(-1)?.lower ?? '');
  return link !== ' and ' && isEveryday && isOrdinary(right[0], habits);
}

function joinTitles(text: string, runs: Word[][], habits: Habits): Word[][] {
  const joined: Word[][] = [];
  for (const run of runs) {
    const previous = joined.at(-1);
    if (previous && isOneTitle(text, previous, run, habits)) previous.push(...run);
    else joined.push([...run]);
  }
  return joined;
}

/** "Secretary of State Henry Kissinger" is a mention of Henry Kissinger. */
function withoutRank(run: Word[]): Word[] {
  const [before, first] = [run.at(-3), run.at(-2)];
  const endsInFullName = first?.gap === ' ' && hasClass(first.lower, 'MaleName', 'FemaleName');
  return before && endsInFullName && run.slice(0, -2).some(({ lower }) => RANKS.has(lower)) ? run.slice(-2) : run;
}

/** Quotation marks hold speech far more often than a title, so something else must point to one. */
function isTitle(quoted: string, before: string, nearBook: boolean): boolean {
  if (!/^[\p{Lu}\d]/u.test(quoted) || quoted.split(' ').length > LONGEST_NAME_WORDS + 2) return false;
  if (NAMING.test(before)) return true;
  return nearBook && !REPORTS_SPEECH.test(before) && !SOUNDS_SPOKEN.test(quoted);
}

function quotedTitles(text: string, nearBook: boolean): Range[] {
  return [...text.matchAll(QUOTED)].flatMap(({ 1: quoted, 2: chinese, 3: japanese, index }) => {
    const title = (quoted ?? chinese ?? japanese ?? '').replace(/[\s.,!]{1,4}$/, '');
    if (quoted && !isTitle(title, text.slice(0, index).slice(-20), nearBook)) return [];
    return [{ from: index + 1, to: index + 1 + title.length }];
  });
}

/** Tools such as "tmux" and "esbuild" go without a capital. */
function isCoined(word: Word, sentence: string): boolean {
  if (!/^[a-z][a-z\d.-]{2,}$/.test(word.text) || isFunctionWord(word.lower)) return false;
  if (/^ \(https?:\S+/.exec(sentence.slice(word.to))?.[0].includes(`/${word.text})`)) return true;
  return (
    word.lower.endsWith('.js') || !word.lower.split(/[.-]/).every((part) => /^\d/.test(part) || isDictionaryWord(part))
  );
}

/** For each sentence, the stretches that may be names. Which of them deserve a mention is decided over the whole item. */
export function findNames(
  sentences: readonly Sentence[],
  language: string | undefined,
  nearBook: readonly boolean[],
): Range[][] {
  const habits = habitsOf(sentences, language);
  return sentences.map((sentence, position) => {
    const titles = quotedTitles(sentence.text, nearBook[position] ?? false);
    if (isAllCapitals(sentence)) return titles;
    const runs = joinTitles(sentence.text, capitalisedRuns(sentence, habits), habits);
    const coined = habits.english
      ? sentence.words.filter((word) => isCoined(word, sentence.text)).map((word) => [word])
      : [];
    const names = [...runs.map(withoutRank), ...coined].map((run) => ({
      from: run[0]?.from ?? 0,
      to: run.at(-1)?.to ?? 0,
    }));
    const untitled = names.filter((name) => !titles.some((title) => overlap(name, title)));
    return [...titles, ...untitled].sort((a, b) => a.from - b.from);
  });
}
