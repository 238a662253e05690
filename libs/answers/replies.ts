// Tells a question in talk, and finds where its reply begins.
import { isPleasantry } from '../insights/asides.js';
import { timesHeard } from '../insights/english.js';
import { isQuestion, isSpoken } from '../insights/sentences.js';
import type { Word } from '../insights/words.js';
import type { Line } from './source.js';

/** Less talk than this makes no point. */
export const FEWEST_POINT_WORDS = 12;
/** An interviewer may go on for a few sentences after the question before anyone replies. */
const SENTENCES_TO_REPLY = 8;
/** A word heard less often than this in SUBTLEXus is more likely a name than a word of assent. */
const RARE_COUNT = 100;

/** Whether a line puts a question, with a question mark or as interviewers do without one. */
export function asks(line: Line): boolean {
  const invites =
    /\b(?:i was wondering|i['’]m curious|(?:tell|walk) (?:us|me) (?:a |about|more|through|what|how|why)|(?:could|can) you (?:\w+ )?(?:tell|talk|speak|explain|describe|give))\b/i;
  const reportsQuestion = /["”]$/.test(line.text);
  return (isQuestion(line.text) && !reportsQuestion) || (isSpoken(line) && invites.test(line.text));
}

export function isFiller({ text, words }: Line): boolean {
  const stalls =
    /\b(?:good|great|interesting|excellent) question\b|^(?:yeah|yes|sure|right|okay|absolutely|exactly|totally|well|so|oh|um)\b/i;
  return isPleasantry(text) || words.length <= 2 || (words.length <= 7 && stalls.test(text));
}

/** "Zed." and "Since 1952." are whole answers, unlike "Sure." */
function isShortAnswer({ text, words }: Line): boolean {
  const tells = ({ lower }: Word): boolean =>
    lower.length > 2 && timesHeard(lower) < RARE_COUNT && !/^[mhu-]+$/.test(lower);
  return words.length <= 2 && !text.includes('[') && !isPleasantry(text) && (/\d/.test(text) || words.some(tells));
}

/** The first real sentence of the reply to a question: the next speaker's, or what follows if speakers are unknown. */
export function replyTo(question: Line): Line | undefined {
  const ahead: Line[] = [];
  for (let line = question.next; line && ahead.length < SENTENCES_TO_REPLY; line = line.next) ahead.push(line);
  const isPassedOn = (line: Line): boolean =>
    line.text.endsWith('...') && line.next?.speaker !== line.speaker && line.words.length < FEWEST_POINT_WORDS;
  const says = (line: Line): boolean => (!isFiller(line) || isShortAnswer(line)) && !asks(line) && !isPassedOn(line);
  const handsOver = ahead.slice(0, 4).some(({ speaker }) => speaker !== question.speaker);
  return ahead.find((line) => says(line) && (!handsOver || line.speaker !== question.speaker));
}
