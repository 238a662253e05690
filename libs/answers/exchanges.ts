// Tells where, in talk, one person asks and another replies. A reply means nothing beside any question but its own.
import { isQuestion, isSpoken } from '../insights/sentences.js';
import type { Line } from './source.js';

/** A recogniser often leaves out the question mark, and interviewers often invite instead of asking. */
const ASKS_UNMARKED =
  /^(?:(?:ok(?:ay)?|and|so|um|uh|alright|now),? ){0,4}(?:(?:do|did|have|are|were|could|can|would) you|is there|how about|what about|tell (?:us|me))\b|\bi was wondering\b/i;
/** "That is the point, right?" asks for no reply. */
const TAG = /(?:^|, )(?:right|you know|ok(?:ay)?|yeah|huh)\?$/i;
const STALL =
  /^\W*(?:\[[^\]]*\]|u+[mh]+|h+m+|well|so|oh)\W*$|^.{0,30}\b(?:good|great|interesting|excellent) question\W*$/i;
/** An interviewer may go on for a few sentences after the question before anyone replies. */
const SENTENCES_TO_REPLY = 3;

export function asks(line: Line): boolean {
  const reportsQuestion = /["”]$/.test(line.text);
  if (isQuestion(line.text)) return !reportsQuestion && !TAG.test(line.text);
  return isSpoken(line) && ASKS_UNMARKED.test(line.text);
}

/** A laugh, or a way to gain time. "No." and "Mm-hm." are replies. */
export function stalls({ text }: Line): boolean {
  return STALL.test(text);
}

/** The first line of the reply: the next speaker's, or else the next line that is no question. */
export function replyTo(question: Line): Line | undefined {
  const ahead: Line[] = [];
  for (let line = question.next; line && ahead.length <= SENTENCES_TO_REPLY; line = line.next) ahead.push(line);
  const handsOver = ahead.some(({ speaker }) => speaker !== question.speaker);
  return ahead.find((line) => !asks(line) && !stalls(line) && !(handsOver && line.speaker === question.speaker));
}

/** The first of the questions that a line begins the reply to: "Any fever? Or chills?" gets one reply. */
export function questionOf(reply: Line): Line | undefined {
  let question: Line | undefined;
  let earlier = reply.previous;
  for (let steps = 0; earlier && steps <= SENTENCES_TO_REPLY; steps++, earlier = earlier.previous) {
    if (asks(earlier) && replyTo(earlier) === reply) question = earlier;
  }
  return question;
}

export function opensExchange(line: Line): boolean {
  if (!asks(line)) return false;
  const reply = replyTo(line);
  if (!reply) return !line.previous || !asks(line.previous);
  // Where speakers are known, a question that its asker goes on to answer is only a figure of speech.
  return questionOf(reply) === line && (line.speaker === undefined || reply.speaker !== line.speaker);
}
