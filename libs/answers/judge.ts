// The third stage of an answer: decides whether the best windows answer the question, and which does so best.
import { isSpoken } from '../insights/sentences.js';
import { type Judge, oddsOfYes } from '../models/readers.js';
import { opensExchange, replyTo } from './exchanges.js';
import { shareFound, termsFound, termsOf } from './matching.js';
import { byScore, type Ranked } from './rerank.js';
import { type Line, transcript } from './source.js';
import { isBriefExchange, leadIn, type Window } from './windows.js';

/** From worst to best. `closest` is for sources that are on the subject, but may not settle the question. */
export const VERDICTS = ['decline', 'closest', 'answer'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Asked {
  question: string;
  /** Set when it asks for whatever is said about this. */
  subject?: string;
}

export interface Judged {
  verdict: Verdict;
  /** Best first. */
  ranked: Ranked[];
}

/** With the judge's log-odds that it answers the question. */
type Read = Ranked & { odds: number };

/** In characters. A longer question would push the window out of the judge's 512 tokens. */
const LONGEST_QUESTION = 400;
const JUDGED = 6;
/** Of the judge's log-odds in a window's score. It was fitted as the weights of `rerank.ts` were. */
const ODDS_WEIGHT = 1.2;
/** The more windows the judge reads, the likelier it is to say yes to a wrong one. So only these many count. */
const TRUSTED = 3;
/** The judge is hardly ever surer than this, so a window that is further behind need not be read. */
const HIGHEST_ODDS = 5;

const YES_OR_NO = /^(?:is|are|was|were|do|does|did|has|have|had|can|could|will|would|should|any)(?:n['’]t)?\b/i;
const DENIES = /^(?:\w+\W+){0,3}(?:no|nope|none|not|never|nothing|\w+n['’]t)\b/i;

/** The lowest of each measure that earns a verdict. `docs/answers.md` says what they were measured on. */
const BARS = {
  odds: -1.3,
  wordsNear: 0.3,
  // Talk puts things loosely, so a right answer in it scores far lower than one in writing.
  agreement: { answer: -3, closestInTalk: -6.5, closestInWriting: -2.1 },
  relevance: { answer: 1, closest: -5 },
  closeness: { answer: 0.82, closest: 0.65 },
  words: { answer: 0.6, closest: 0.33 },
};
/** A question shares few words with its answer in another language, which is not to count against it. */
const WORDS_GRANTED = 0.4;

export async function judge(
  { question, subject }: Asked,
  ranked: readonly Ranked[],
  { judge: model, signal }: { judge: Judge; signal?: AbortSignal },
): Promise<Judged> {
  const read = async (windows: readonly Ranked[]): Promise<Read[]> => {
    const prompts = windows.map(({ window }) => promptFor(window, question));
    const odds = await oddsOfYes(model, prompts, { signal });
    return windows.map((each, at) => ({ ...each, odds: odds[at]!, score: each.score + ODDS_WEIGHT * odds[at]! }));
  };
  const leading = await read(ranked.slice(0, TRUSTED));
  const verdict = (subject && verdictOnSubject(leading)) || verdictOn(leading);
  if (verdict === 'decline') return { verdict, ranked: leading };

  const toBeat = Math.max(...leading.map(({ score }) => score));
  const mayWin = ranked.slice(TRUSTED, JUDGED).filter(({ score }) => score + ODDS_WEIGHT * HIGHEST_ODDS > toBeat);
  const judged = [...leading, ...(await read(mayWin))].sort(byScore);
  const strays = !subject && isOfAnotherThing(question, judged[0]!.window, ranked);
  return { verdict: strays ? 'closest' : verdict, ranked: judged };
}

/** Alone, the judge says yes to any text of the right shape, such as one with a date for "when". The reranker must agree. */
function verdictOn(leading: readonly Read[]): Verdict {
  const agreement = Math.max(...leading.map(({ odds, relevance = 0 }) => odds + relevance / 2));
  const isTalk = leading.some(({ window }) => isSpoken(window[0]));
  if (agreement < BARS.agreement[isTalk ? 'closestInTalk' : 'closestInWriting']) return 'decline';
  return agreement >= BARS.agreement.answer && saysYes(leading) ? 'answer' : 'closest';
}

/** Whatever names a subject says something about it, though the judge may find no question answered. */
function verdictOnSubject(leading: readonly Read[]): Verdict | undefined {
  const words = most(leading, 'words');
  if (words === 1) return 'answer';
  return words === 0 && !saysYes(leading) ? 'decline' : undefined;
}

function saysYes(leading: readonly Read[]): boolean {
  return leading.some(({ odds }) => odds >= BARS.odds);
}

/** Asked what the trousers cost, the models take the price of a saw, though the trousers are spoken of elsewhere. */
function isOfAnotherThing(question: string, best: Window, ranked: readonly Ranked[]): boolean {
  const terms = termsOf(question, 'en');
  const foundIn = (lines: readonly Line[]): string[] => termsFound(transcript(lines), terms, 'en');
  const anywhere = new Set(ranked.flatMap(({ window }) => foundIn(window)));
  const spoken = terms.filter(({ term }) => anywhere.has(term));
  const near = new Set([
    ...foundIn(opensExchange(best[0]) ? best : [...leadIn(best), ...best]),
    ...termsFound(best[0].source.title, terms, 'en'),
  ]);
  return spoken.filter(({ term }) => !near.has(term)).length > 1 && shareFound(spoken, near) < BARS.wordsNear;
}

/** Of three wordings, this one told best which questions an episode does not answer. */
function promptFor(window: Window, question: string): string {
  const text = transcript(YES_OR_NO.test(question) ? affirmed(window) : window);
  return `${text}\nDoes the conversation above answer the question "${question.slice(0, LONGEST_QUESTION).toWellFormed()}"? yes or no`;
}

/** Shown "Any fever? No.", the judge answers for the patient. A no settles as much as a yes, so it is shown a yes. */
function affirmed(window: Window): Line[] {
  const reply = isBriefExchange(window) ? replyTo(window[0]) : undefined;
  if (!reply || !DENIES.test(reply.text)) return window;
  return [...window.slice(0, window.indexOf(reply)), { ...reply, text: 'Yes.' }];
}

/** For want of the judge, by the best measure that there is. Cosines count only if their scale is known. */
export function guessVerdict(ranked: readonly Ranked[], { knowsCosines }: { knowsCosines: boolean }): Verdict {
  const by = (measure: number, bars: { answer: number; closest: number }): Verdict =>
    measure >= bars.answer ? 'answer' : measure >= bars.closest ? 'closest' : 'decline';
  const [best] = ranked;
  if (!best) return 'decline';
  if (best.relevance !== undefined) return by(most(ranked, 'relevance'), BARS.relevance);
  if (knowsCosines && best.cosine !== undefined)
    return by(most(ranked, 'cosine') + Math.max(WORDS_GRANTED, most(ranked, 'words')) / 2, BARS.closeness);
  return by(most(ranked, 'words'), BARS.words);
}

function most(ranked: readonly Ranked[], measure: 'relevance' | 'cosine' | 'words'): number {
  return Math.max(...ranked.map((each) => each[measure] ?? 0));
}
