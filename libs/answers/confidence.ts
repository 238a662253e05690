// Decides whether the sources speak to a question at all.
import { shareFound } from './matching.js';
import type { QuestionTerm } from './question.js';

interface BestLine {
  cosine: number;
  passageCosine: number;
  wordsInOrder: number;
  spoken: boolean;
  /** The question's terms in the line, and in it with the lines on either side. */
  found: readonly string[];
  foundNear: readonly string[];
}

export interface Findings {
  asked: readonly QuestionTerm[];
  best: readonly BestLine[];
  inTitles: readonly string[];
  /** The question's terms that are in any retrieved passage. */
  anywhere: ReadonlySet<string>;
  /** Of the closest passage; undefined where the embedder does not know the language. */
  bestCosine: number | undefined;
  /** How many passages were retrieved. Few means that there are no more. */
  passages: number;
}

/**
 * Logistic regressions, rounded. The first was fitted with all-MiniLM-L6-v2 on questions put to the right and to a wrong
 * item: SQuAD, XQuAD, QMSum and model-written questions on podcasts. The second was fitted on XQuAD in five languages.
 */
const WITH_EMBEDDER = {
  base: -8.65,
  cosine: 6.4,
  passageCosine: 4.6,
  bestCosine: 5.3,
  words: 1.7,
  wordsNear: 2,
  wordsInOrder: 2,
  weightFound: 1.2,
  nameMissing: -1.2,
  rarestMissing: -0.8,
  // Talk is looser than prose: the same point is made over several sentences, each less like the question.
  // The fit, on single episodes, gave 3.5. Across a library, that let chance matches through for most off-topic questions.
  spoken: 2,
  // The less text there is, the less likely a near match is to be chance. This one was set by reading.
  littleText: 1.2,
};
type Signs = Record<keyof typeof WITH_EMBEDDER, number>;
const WORDS_ALONE: Partial<Signs> = {
  base: -6,
  words: 7.2,
  wordsNear: 5.5,
  wordsInOrder: 3.3,
  weightFound: 1.3,
  nameMissing: -2,
  rarestMissing: -0.3,
  spoken: 1,
};

const AMPLE_PASSAGES = 10;
/** The weight of a word that is said about once in ten thousand. */
const UNCOMMON_WORD = 0.42;

/** Log-odds: below zero, the sources do not say. */
export function confidenceIn({ asked, best, inTitles, anywhere, bestCosine, passages }: Findings): number {
  const most = (measure: (line: BestLine) => number): number => Math.max(0, ...best.map(measure));
  const isMissing = ({ term }: QuestionTerm): boolean => !anywhere.has(term) && !inTitles.includes(term);
  const totalWeight = asked.reduce((sum, { weight }) => sum + weight, 0);
  const rarest = asked.toSorted((a, b) => b.weight - a.weight).slice(0, 1);
  const signs: Signs = {
    base: 1,
    cosine: most(({ cosine }) => cosine),
    passageCosine: most(({ passageCosine }) => passageCosine),
    bestCosine: bestCosine ?? 0,
    words: most(({ found }) => shareFound(asked, found)),
    wordsNear: most(({ foundNear }) => shareFound(asked, [...inTitles, ...foundNear])),
    wordsInOrder: most(({ wordsInOrder }) => wordsInOrder),
    weightFound: Math.log(1 + totalWeight * most(({ foundNear }) => shareFound(asked, foundNear))),
    nameMissing: Number(asked.some((term) => term.isName && isMissing(term))),
    rarestMissing: Number(rarest.some(isMissing)),
    littleText: Math.max(0, Math.log(AMPLE_PASSAGES / Math.max(1, passages))),
    spoken: most(({ spoken }) => Number(spoken)),
  };
  const logOdds = weigh(signs, bestCosine === undefined ? WORDS_ALONE : WITH_EMBEDDER);
  // A bare name is close in meaning to no sentence, but one that holds it says something about it.
  const isHeldWhole = signs.words === 1 && asked.some(({ weight }) => weight >= UNCOMMON_WORD);
  return isHeldWhole ? Math.max(0, logOdds) : logOdds;
}

export function weigh<Name extends string>(
  signs: Record<Name, number>,
  weights: Partial<Record<Name, number>>,
): number {
  return (Object.keys(weights) as Name[]).reduce((sum, name) => sum + (weights[name] ?? 0) * signs[name], 0);
}
