// Scores answers against questions whose answers are known.
import { type Answer, MAX_QUESTION_LENGTH } from '../contracts/ask.js';
import type { CsvRow } from '../extract/csv-table.js';
import { flatten } from './matching.js';

export interface KnownQuestion {
  row: number;
  question: string;
  /** Any one of these makes an answer right. With none, the right thing is to decline. */
  answers: string[];
  /** The item to ask, by its id or part of its title. */
  item?: string;
}

export type Verdict = 'right' | 'buried' | 'wrong' | 'declined' | 'rightly declined' | 'should have declined';

export interface Scores {
  /** Of the questions that have an answer; null when there are none. */
  answerable: number;
  right: number | null;
  /** Of the questions that the library does not answer. */
  unanswerable: number;
  declined: number | null;
}

/** A right answer further in than this takes too long to find. Lists and summaries are exempt. */
export const OPENING_WORDS = 80;

/** A mistake in a file of questions. */
export class QuestionFileError extends Error {}

export function readQuestions([header, ...rows]: readonly CsvRow[]): KnownQuestion[] {
  const column = (name: RegExp): number => header?.cells.findIndex((cell) => name.test(cell)) ?? -1;
  const [questionAt, answerAt, itemAt] = [column(/^questions?$/i), column(/^answers?$/i), column(/^item$/i)];
  if (questionAt < 0 || answerAt < 0) {
    throw new QuestionFileError('The first row must name the columns "question" and "answer", and may name "item".');
  }
  if (rows.length === 0) throw new QuestionFileError('There are no questions under the first row.');
  return rows.map(({ number, cells }) => {
    const question = cells[questionAt] ?? '';
    if (question === '' || question.length > MAX_QUESTION_LENGTH) {
      throw new QuestionFileError(`Row ${number} needs a question of up to ${MAX_QUESTION_LENGTH} characters.`);
    }
    if (cells.slice(header?.cells.length).some(Boolean)) {
      throw new QuestionFileError(
        `Row ${number} has more cells than the first row. Put quotes around text with commas.`,
      );
    }
    const answers = (cells[answerAt] ?? '').split('|').map((answer) => answer.trim());
    return { row: number, question, answers: answers.filter(Boolean), item: cells[itemAt] || undefined };
  });
}

export function judge(
  { answers }: KnownQuestion,
  { answered, answer, coverage }: Pick<Answer, 'answered' | 'answer' | 'coverage'>,
): Verdict {
  if (answers.length === 0) return answered ? 'should have declined' : 'rightly declined';
  if (!answered) return 'declined';
  const whole = flatten(answer.replace(/\[\d+\]/g, ' '));
  const opening = coverage
    ? whole
    : `${whole
        .split(' ')
        .slice(0, OPENING_WORDS + 1)
        .join(' ')} `;
  const isIn = (text: string): boolean => answers.some((known) => text.includes(flatten(known)));
  if (isIn(opening)) return 'right';
  return isIn(whole) ? 'buried' : 'wrong';
}

export function score(verdicts: readonly Verdict[]): Scores {
  const tally = (...wanted: Verdict[]): number => verdicts.filter((verdict) => wanted.includes(verdict)).length;
  const unanswerable = tally('rightly declined', 'should have declined');
  const answerable = verdicts.length - unanswerable;
  return {
    answerable,
    right: answerable > 0 ? tally('right') / answerable : null,
    unanswerable,
    declined: unanswerable > 0 ? tally('rightly declined') / unanswerable : null,
  };
}
