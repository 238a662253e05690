import { EventSourceParserStream } from 'eventsource-parser/stream';
import type { Answer, AnswerStep, AskRequest } from '#libs/contracts/ask';
import { explain, send } from '#web/api/client';

/** The parts of the AI SDK's UI message stream that this app reads. */
type Part =
  | { type: 'data-step'; data: AnswerStep }
  | { type: 'text-start' }
  | { type: 'text-delta'; delta: string }
  | { type: 'data-answer'; data: Answer }
  | { type: 'error'; errorText: string };

export interface AnswerSoFar {
  steps: AnswerStep[];
  text: string;
}

export async function streamAnswer(
  request: AskRequest,
  signal: AbortSignal,
  onProgress: (soFar: AnswerSoFar) => void,
): Promise<Answer> {
  const response = await send('POST /ask', { body: { ...request, stream: true }, signal });
  const events = response.body
    ?.pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .getReader();
  let soFar: AnswerSoFar = { steps: [], text: '' };
  let answer: Answer | undefined;

  for (;;) {
    const event = (await events?.read().catch(explain))?.value;
    if (!event) break;
    if (event.data === '[DONE]') continue;
    const part = JSON.parse(event.data) as Part;
    if (part.type === 'error') throw new Error(part.errorText);
    if (part.type === 'data-answer') answer = part.data;
    else onProgress((soFar = advance(soFar, part)));
  }
  if (!answer) throw new Error('The answer broke off before its end.');
  return answer;
}

function advance(soFar: AnswerSoFar, part: Part): AnswerSoFar {
  switch (part.type) {
    case 'data-step':
      return { ...soFar, steps: [...soFar.steps, part.data] };
    // A second text replaces the first, which a model broke off.
    case 'text-start':
      return { ...soFar, text: '' };
    case 'text-delta':
      return { ...soFar, text: soFar.text + part.delta };
    default:
      return soFar;
  }
}
