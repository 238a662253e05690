import { z } from 'zod';
import { cleanText } from '../text/clean.js';
import { estimateTokens, fitToBudget, MAX_OUTPUT_TOKENS, type Writer } from './budget.js';
import { CitationChecker } from './citation-checker.js';
import { type Draft, unanswered, withRemovals } from '../answers/draft.js';
import type { Retrieved } from '../answers/find.js';
import type { EarlierTurn } from '../answers/follow-up.js';
import { NOT_IN_SOURCES, prompt } from './prompts.js';
import { type Line, linesOf, sourceKey, transcript } from '../answers/source.js';

const LONGEST_ADDITION = 300;
const TURNS_SHOWN = 4;
const ANSWER_CHARACTERS_SHOWN = 500;
/** The best hits come with the passages on either side, where a reply or an explanation often runs on. */
const HITS_WITH_NEIGHBOURS = 3;

function shown(history: readonly EarlierTurn[]): object[] {
  return history.slice(-TURNS_SHOWN).map(({ question, answer }) => ({
    question: question.slice(0, ANSWER_CHARACTERS_SHOWN).toWellFormed(),
    answer: answer
      ?.replace(/ ?\[\d+\]/g, '')
      .slice(0, ANSWER_CHARACTERS_SHOWN)
      .toWellFormed(),
  }));
}

export async function rewriteFollowUp(
  question: string,
  history: readonly EarlierTurn[],
  { chat, signal }: Writer,
): Promise<string> {
  const messages = prompt('rewrite', { conversation: shown(history), latestQuestion: question });
  const reply = await chat.structured(messages, z.object({ question: z.string() }), {
    maxOutputTokens: MAX_OUTPUT_TOKENS,
    signal,
  });
  const rewritten = cleanText(reply.question).trim();
  // A model that answers instead of rewriting goes on far longer than any question.
  return rewritten !== '' && rewritten.length <= question.length + LONGEST_ADDITION ? rewritten : question;
}

function forModel(lines: readonly Line[], index = 0): object {
  return { n: index + 1, title: lines[0]?.source.title.slice(0, 200).toWellFormed(), text: transcript(lines) };
}

/** The best passages that fit the budget. Those that adjoin are joined, so that the model reads them in one piece. */
function chooseSources({ hits, neighbours }: Retrieved, budgetTokens: number): Line[][] {
  const lines = linesOf([...neighbours, ...hits]);
  const wanted = hits.flatMap(({ itemId, ordinal }, rank) =>
    (rank < HITS_WITH_NEIGHBOURS ? [0, 1, -1] : [0]).map((offset) => sourceKey({ itemId, ordinal: ordinal + offset })),
  );
  const passages = [...new Set(wanted)].map((key) => lines.get(key) ?? []).filter((each) => each.length > 0);
  const [fitting = []] = fitToBudget(passages, budgetTokens, (each) => JSON.stringify(forModel(each)));
  const chosen = new Set(fitting.flat());
  const sources: Line[][] = [];
  for (let first of chosen) {
    while (first.previous && chosen.has(first.previous)) first = first.previous;
    const source: Line[] = [];
    for (let line: Line | undefined = first; line && chosen.delete(line); line = line.next) source.push(line);
    sources.push(source);
  }
  return sources;
}

/**
 * Has the model answer, passing its text on as it is checked. Nothing is passed on before the first citation that
 * checks out, and if none does the result is undefined: an answer with no evidence is not shown at all.
 */
export async function writeAnswer(
  question: string,
  retrieved: Retrieved,
  writer: Writer,
  onText: (text: string) => void,
): Promise<Draft | undefined> {
  const sources = chooseSources(retrieved, writer.budgetTokens - estimateTokens(question));
  const checker = new CitationChecker(sources);
  const messages = prompt('answer', { sources: sources.map(forModel), question });
  let answer = '';
  let sent = 0;
  for await (const delta of writer.chat.stream(messages, {
    maxOutputTokens: MAX_OUTPUT_TOKENS,
    signal: writer.signal,
  })) {
    answer = (answer + checker.push(delta.replaceAll('\0', ''))).trimStart();
    if (checker.citations.list.length === 0 || answer.length === sent || answer.startsWith(NOT_IN_SOURCES)) continue;
    onText(answer.slice(sent));
    sent = answer.length;
  }
  checker.finish();

  if (sent === 0) return answer.includes(NOT_IN_SOURCES) ? unanswered(undefined, 'generated') : undefined;
  const draft: Draft = {
    answered: true,
    answer: answer.toWellFormed(),
    mode: 'generated',
    citations: checker.citations.list,
    notices: [],
  };
  return withRemovals(draft, checker.removed);
}
