import type { EarlierTurn } from '#libs/answers/follow-up';
import { MAX_QUESTION_LENGTH } from '#libs/contracts/ask';
import type { ChatMessage } from '#libs/contracts/chat';
import { Problem } from '#src/platform/http/problem';
import { SOURCES_HEADING } from './chat-text.js';

const TURNS_REMEMBERED = 6;
const MAX_EARLIER_ANSWER_LENGTH = 8000;

/** A chat app sends the whole conversation each time. Its last user message is the question. */
export function readMessages(messages: ChatMessage[]): { question: string; history: EarlierTurn[] } {
  const turns: EarlierTurn[] = [];
  for (const message of messages) {
    const asked = turns.at(-1);
    if (message.role === 'user') turns.push({ question: textOf(message) });
    else if (message.role === 'assistant' && asked)
      asked.answer = textOf(message).split(SOURCES_HEADING)[0]?.slice(0, MAX_EARLIER_ANSWER_LENGTH).toWellFormed();
  }
  const question = turns.pop()?.question;
  if (!question) throw Problem.invalid('messages: the last user message must hold a question, as text.');
  if (question.length > MAX_QUESTION_LENGTH)
    throw Problem.invalid(`messages: a question may have up to ${MAX_QUESTION_LENGTH} characters.`);
  const history = turns.filter((turn) => turn.question && turn.question.length <= MAX_QUESTION_LENGTH);
  return { question, history: history.slice(-TURNS_REMEMBERED) };
}

function textOf({ content }: ChatMessage): string {
  const parts = Array.isArray(content) ? content.map(({ text }) => text ?? '') : [content ?? ''];
  return parts.join('\n').trim();
}
