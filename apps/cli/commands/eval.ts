import { readFile } from 'node:fs/promises';
import { type Command, InvalidArgumentError } from 'commander';
import {
  judge,
  type KnownQuestion,
  OPENING_WORDS,
  QuestionFileError,
  readQuestions,
  score,
  type Verdict,
} from '#libs/answers/evaluation';
import { askRoutes, conversationRoutes } from '#libs/contracts/ask';
import type { ApiClient } from '#libs/contracts/client';
import { ItemFailure } from '#libs/contracts/item-failure';
import { parseCsv } from '#libs/extract/csv-table';
import { cleanText } from '#libs/text/clean';
import { decodeText } from '#libs/text/decode';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { CommandFailure } from '../failure.js';
import { findCollection, findItem } from '../find.js';
import { printable, printJson, style } from '../print.js';

interface EvalOptions extends ClientOptions {
  collection?: string;
  quoted?: boolean;
  min?: number;
}

interface Result extends KnownQuestion {
  verdict: Verdict;
  answer: string;
}

const HELP = `
The file is CSV, with the columns question, answer and, if you wish, item:

  question,answer,item
  How often should a hive be inspected?,once a week|weekly,keeping bees
  Who won the 1998 World Cup?,,

An answer is right if its first ${OPENING_WORDS} words hold any of the answers between the bars.
Leave the answer empty where the library does not say, and Earmark should decline.`;

function parseShare(text: string): number {
  const share = Number(text);
  if (text.trim() === '' || !(share >= 0 && share <= 1)) throw new InvalidArgumentError('It must be from 0 to 1.');
  return share;
}

export function registerEval(program: Command): void {
  clientCommand(program, 'eval <file>')
    .description('score the answers to your own questions, on your own library')
    .option('-c, --collection <name>', 'ask this collection, unless a row names an item')
    .option('--quoted', 'score quoted answers even though a chat model is configured')
    .option('--min <share>', 'fail if either score is below this, such as 0.8', parseShare)
    .addHelpText('after', HELP)
    .action(evaluate);
}

async function readQuestionFile(path: string): Promise<KnownQuestion[]> {
  try {
    return readQuestions(parseCsv(cleanText(decodeText(await readFile(path)))));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof QuestionFileError || error instanceof ItemFailure)
      throw new CommandFailure(`${path}: ${message}`);
    throw code ? new CommandFailure(`${path} cannot be read (${code}).`) : error;
  }
}

/** Every item is looked up first, so that a mistyped title shows before any question is paid for. */
async function findItems(
  api: ApiClient,
  questions: readonly KnownQuestion[],
): Promise<Map<string | undefined, string>> {
  const ids = new Map<string | undefined, string>();
  for (const { item } of questions) if (item && !ids.has(item)) ids.set(item, await findItem(api, item));
  return ids;
}

function printMiss({ row, question, answers, verdict, answer }: Result): void {
  console.log(`${style('red', verdict)}  row ${row}: ${style('bold', question)}`);
  if (answers.length > 0) console.log(`  expected: ${printable(answers.join(' | '))}`);
  console.log(`  got: ${printable(answer).replace(/\s+/g, ' ')}\n`);
}

async function evaluate(path: string, options: EvalOptions): Promise<void> {
  const questions = await readQuestionFile(path);
  const api = await connect(options);
  const collectionId = await findCollection(api, options.collection);
  const itemIds = await findItems(api, questions);

  const results: Result[] = [];
  for (const known of questions) {
    const itemId = itemIds.get(known.item);
    const mode = options.quoted ? 'extractive' : undefined;
    const answer = await api.call(askRoutes.ask, {
      body: { question: known.question, mode, ...(itemId ? { itemId } : { collectionId }) },
    });
    await api.call(conversationRoutes.remove, { params: { id: answer.conversationId } });
    const result = { ...known, verdict: judge(known, answer), answer: answer.answer };
    results.push(result);
    if (!options.json && !result.verdict.startsWith('right')) printMiss(result);
  }

  const scores = score(results.map(({ verdict }) => verdict));
  const { right, answerable, declined, unanswerable } = scores;
  if (options.json) printJson({ ...scores, results });
  else {
    if (right !== null) console.log(`Answered rightly: ${right.toFixed(2)} of ${answerable}`);
    if (declined !== null) console.log(`Declined rightly: ${declined.toFixed(2)} of ${unanswerable}`);
  }
  if (Math.min(right ?? 1, declined ?? 1) < (options.min ?? 0))
    throw new CommandFailure(`A score is below ${options.min}.`);
}
