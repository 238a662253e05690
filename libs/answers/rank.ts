// Ranks the sentences of the retrieved passages, and says how sure it is that they answer the question at all.
import { isPleasantry } from '../insights/asides.js';
import { rarity } from '../insights/english.js';
import { disfluency, isQuestion, isSpoken } from '../insights/sentences.js';
import { confidenceIn, weigh } from './confidence.js';
import { holdsExpected, shareFound, shareInOrder, termsFound } from './matching.js';
import { expectedBy, isForeignTo, type QuestionTerm, type Sought, termsOf } from './question.js';
import { asks, replyTo } from './replies.js';
import { type Line, linesOf, type Source, sourceKey } from './source.js';

export interface Hit extends Source {
  /** Between the question and the passage. Undefined where the embedder does not know the language. */
  cosine: number | undefined;
}

export interface Retrieved {
  /** Best first. */
  hits: readonly Hit[];
  /** The passages on either side of the best hits, so that a quote can run across a passage's edge. */
  neighbours: readonly Source[];
  /** The embedder knows every language, so a question in one can be compared with a passage in another. */
  isMultilingual: boolean;
}

/** The cosine between the question and each text, or undefined if the embedder is down. */
export type Compare = (texts: string[]) => Promise<number[] | undefined>;

export interface RankedLine {
  line: Line;
  score: number;
  signs: Signs;
}

export interface Ranking {
  /** Best first. */
  lines: RankedLine[];
  /** Log-odds that the sources speak to the question: below zero, they do not. */
  confidence: number;
  /** The sources speak to the subject, but the best lines hold little of what is asked about it. */
  isLoose: boolean;
}

/** Fitted by softmax regression on SQuAD and XQuAD questions, and rounded. The last four were set by reading. */
const WEIGHTS = {
  cosine: 4.5,
  passageCosine: 3,
  words: 2,
  wordsWithPrevious: 3.3,
  wordsWithNext: 1.6,
  wordsInOrder: 0.7,
  expected: 2.5,
  length: 0.1,
  rank: -0.7,
  // An interviewer who asks the same question is about to get its answer.
  interviews: 1,
  fragment: -2,
  aside: -3,
  disfluency: -1,
};
type Signs = Record<keyof typeof WEIGHTS, number>;

/** Set by reading model-written questions on podcasts, some of which the episode does not settle. */
const LOOSE = { shareOfWords: 0.4, confidence: 4.5 };

/** Embedding sentences is most of an answer's time, so only the most promising are embedded. */
const LINES_EMBEDDED = 24;

/** A word that is all over the passages, such as their subject's name, cannot tell one sentence from another. */
function discountCommon(terms: readonly QuestionTerm[], found: readonly string[][]): QuestionTerm[] {
  return terms.map((term) => {
    const lines = found.filter((each) => each.includes(term.term)).length;
    return { ...term, weight: Math.sqrt(term.weight) * Math.log(1 + (found.length + 20) / (lines + 1)) };
  });
}

/** All that a question in another language can have in common with the passages: names and rare words. */
function sharedNames(question: string, hits: readonly Hit[]): QuestionTerm[] {
  const language = hits[0]?.language;
  const rare = termsOf(question, language).filter(
    ({ word, isName }) => isName || (word.length > 3 && rarity(word) > 0.55),
  );
  const present = new Set(hits.flatMap(({ text }) => termsFound(text, rare, language)));
  return rare.filter(({ term }) => present.has(term));
}

/** Words and cosines are not comparable between languages, so one is chosen: the question's, if a leading hit is in it. */
function inOneLanguage(question: string, hits: readonly Hit[]): Hit[] {
  const chosen = hits.slice(0, 3).find(({ language }) => !isForeignTo(language, question)) ?? hits[0];
  return hits.filter(({ language = 'en' }) => language === (chosen?.language ?? 'en'));
}

export async function rankLines(
  { text: question, speaker }: Sought,
  retrieved: Retrieved,
  compare: Compare,
): Promise<Ranking> {
  const { neighbours, isMultilingual } = retrieved;
  const hits = isMultilingual ? retrieved.hits : inOneLanguage(question, retrieved.hits);
  const language = hits[0]?.language;
  const lines = linesOf([...neighbours, ...hits]);
  const foreign = isForeignTo(language, question);
  const asked = foreign ? sharedNames(question, hits) : termsOf(question, language);
  // A speaker's name is found in all that they say, so "what does Ines think of…" prefers her own words.
  const found = new Map(
    [...lines.values()].flat().map((line) => [line, termsFound(`${line.speaker ?? ''} ${line.text}`, asked, language)]),
  );
  const foundIn = (line: Line | undefined): string[] => (line && found.get(line)) ?? [];
  const terms = discountCommon(asked, [...found.values()]);
  const expected = expectedBy(question);

  const candidates = hits.flatMap((hit, rank) => {
    const own = (lines.get(sourceKey(hit)) ?? []).filter(
      (line) => !speaker || (asks(line) ? replyTo(line) : line)?.speaker === speaker,
    );
    return own.map((line) => ({
      line,
      understood: hit.cosine !== undefined && (isMultilingual || !foreign),
      signs: {
        cosine: 0,
        passageCosine: hit.cosine ?? 0,
        words: shareFound(terms, foundIn(line)),
        wordsWithPrevious: shareFound(terms, [...foundIn(line), ...foundIn(line.previous)]),
        wordsInOrder: shareInOrder(terms, foundIn(line)),
        expected: Number(holdsExpected(line, expected, question)),
        interviews: Number(
          asks(line) &&
            line.speaker !== undefined &&
            [line.next, line.next?.next].some((next) => next && next.speaker !== line.speaker),
        ),
        length: Math.log(Math.min(40, line.words.length + 1)),
        wordsWithNext: shareFound(terms, [...foundIn(line), ...foundIn(line.next)]),
        rank: Math.log(1 + rank),
        fragment: Number(line.words.length < 5 && !isQuestion(line.text) && !/\d/.test(line.text)),
        aside: Number(isSpoken(line) && isPleasantry(line.text)),
        disfluency: isSpoken(line) ? disfluency(line) : 0,
      },
    }));
  });

  const promising = candidates
    .sort((a, b) => weigh(b.signs, WEIGHTS) - weigh(a.signs, WEIGHTS))
    .slice(0, LINES_EMBEDDED);
  const understood = promising.filter((candidate) => candidate.understood);
  const cosines = understood.length > 0 ? await compare(understood.map(({ line }) => line.text)) : undefined;
  for (const [index, { signs }] of understood.entries()) signs.cosine = cosines?.[index] ?? 0;
  const ranked = promising
    .map(({ line, signs }) => ({ line, signs, score: weigh(signs, WEIGHTS) }))
    .sort((a, b) => b.score - a.score);

  const inTitles = [...new Set(hits.map(({ title }) => title))].flatMap((title) => termsFound(title, asked, language));
  const best = ranked.slice(0, 3).map(({ line, signs }) => ({
    ...signs,
    spoken: isSpoken(line),
    found: foundIn(line),
    foundNear: [line.previous, line, line.next].flatMap(foundIn),
  }));
  const anywhere = new Set([...found.values()].flat());
  const bestCosine = cosines ? Math.max(...hits.map(({ cosine }) => cosine ?? 0)) : undefined;
  const confidence = confidenceIn({ asked, best, inTitles, anywhere, bestCosine, passages: retrieved.hits.length });
  const held = Math.max(
    0,
    ...best.flatMap(({ wordsWithPrevious, wordsWithNext }) => [wordsWithPrevious, wordsWithNext]),
  );
  return { lines: ranked, confidence, isLoose: held < LOOSE.shareOfWords && confidence < LOOSE.confidence };
}
