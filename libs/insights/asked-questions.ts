// The questions that an item itself puts and answers, worded so that they can be read out of their place.
import { capitalised } from '../contracts/summary.js';
import { isNamed } from './cast.js';
import { hasClass } from './english.js';
import { needsContext, withoutFillers, withoutLeadIn } from './plain-wording.js';
import { isQuestion, type Sentence } from './sentences.js';

export interface Asked {
  question: string;
  /** The indexes of the sentence that puts it, and of the first of the reply. */
  at: number;
  replyAt: number;
}

const AUXILIARY = '(?:is|are|was|were|do|does|did|can|could|should|would|will|has|have)';
/** A direct question, as opposed to "what we did next". */
const ASKS = new RegExp(
  String.raw`^(?:(?:what|how|why|where|who|when)(?:['’]s| ${AUXILIARY})|(?:what|which|how (?:many|much))(?: (?!(?:I|we|you|the|about|if|is)\b)[\w-]+){1,3}? ${AUXILIARY}|(?:what|who) (?:\w{3,}(?:s|ed)|made|led|brought|got|drew)) `,
  'i',
);
const ASKS_DEGREE = new RegExp(String.raw`^[Hh]ow (\w+) ${AUXILIARY} `);
const ASKS_WHETHER = /^(?:is|are|does|do|can|should|will) (?!you\b|we\b|I\b)/i;
const REQUESTS =
  /^(?:(?:can|could|would|do) you (?:\w+ ){0,3}?)?(?:tell|explain|describe|define|share|talk|walk)(?: (?:us|me|to|through|a|little|bit|more|about|just|briefly|exactly)){0,7} (?=what|how|why)/i;
const CLAUSE_BREAK = /(?:[,;:]| -{1,2}|\.\.\.|…) /;
/** What may follow a question without changing it: another question, an example, or the name of whoever is asked. */
const AFTERTHOUGHT =
  /^(?:(?:and|or) (?:then )?)?(?:what|how|why|where|when|who|is|are|do|does|did|can|like|for (?:example|instance)|exactly|I guess|you know)\b|^\p{Lu}\p{Ll}+$/u;
/** Words that point at nothing: "what does it take to", "is there a", "how should I". */
const IMPERSONAL =
  /\bit (?:mean|take|like|possible|hard|important)(?= to | for )|\b(?:is|are) there(?= an?y? )|(?<=^(?:how|what|when|where|why)(?: \w+){0,2} (?:should|can|do)) (?:I|we)\b|(?<=^(?:how|when|why) (?:do|can|should|would)) you\b/gi;
const THIRD_PERSON: Record<string, string> = { do: 'does', are: 'is', were: 'was', have: 'has' };
const WORDS = { fewest: 3, most: 16 };
/** A question that is followed by less than this was rhetorical, or went unanswered. */
const FEWEST_REPLY_WORDS = 15;
/** An asker may go on for this many sentences before letting the other answer. */
const LONGEST_RUN_ON = 3;

/** "What a starter is" and "how it works", as they would be asked. */
function direct(indirect: string): string {
  return indirect
    .replace(
      /^what ((?:[\w.-]+ ){1,4}?)(is|are)$/i,
      (_, subject: string, verb: string) => `what ${verb} ${subject.trim()}`,
    )
    .replace(
      /^how ((?:[\w.-]+ ){1,4}?)work(s?)$/i,
      (_, subject: string, s: string) => `how ${s ? 'does' : 'do'} ${subject}work`,
    );
}

/** "How deep is", as opposed to "how people are". */
function asksHowMuch(clause: string): boolean {
  const [, word = ''] = ASKS_DEGREE.exec(clause) ?? [];
  return /^(?:much|many|often|far|well|long)$/.test(word) || hasClass(word, 'Adjective');
}

/** The question in a sentence, without what leads up to it or trails after it. */
function questionIn(text: string): string | undefined {
  const clauses = text
    .replace(/[?.!]{1,4}$/, '')
    .trim()
    .split(CLAUSE_BREAK)
    .map(withoutLeadIn);
  for (const [index, whole] of clauses.entries()) {
    const [first = ''] = whole.split(/ (?:and|or) (?=(?:what|how|why|where|when|who)\b)/, 1);
    const isRequest = REQUESTS.test(first);
    const clause = isRequest ? direct(first.replace(REQUESTS, '')) : first;
    const asks = ASKS.test(clause) || asksHowMuch(clause) || (clauses.length === 1 && ASKS_WHETHER.test(clause));
    if (!asks || !(isRequest || isQuestion(text))) continue;
    const next = clauses[index + 1];
    return next === undefined || first !== whole || AFTERTHOUGHT.test(next) ? withoutFillers(clause) : undefined;
  }
  return undefined;
}

/** Whoever asks Earmark is not talking to the guest, so "why did you leave" becomes "why did Ann Lee leave". */
function aboutReplier(question: string, name: string): string {
  const personal = question.replace(IMPERSONAL, '') === question || /\byour\b|\bthink\b/.test(question);
  if (!personal) return question;
  return question
    .replace(/\b(do|did|are|were|have|would|will) you\b/, (_, verb: string) => `${THIRD_PERSON[verb] ?? verb} ${name}`)
    .replace(/^(\w+ (?:made|led|brought|got|drew|\w+ed)) you\b/, (_, verb: string) => `${verb} ${name}`)
    .replace(/\byour\b/, (your) => (/\byou\b/.test(question) ? your : `${name}'s`));
}

/** Where the reply begins: in the next turn if that comes soon, or else in the next sentence that asks nothing. */
function findReply(sentences: readonly Sentence[], at: number): number | undefined {
  const ahead = sentences.slice(at + 1, at + 2 + LONGEST_RUN_ON);
  const turn = ahead.findIndex(({ speaker }) => speaker !== sentences[at]?.speaker);
  const offset = turn >= 0 ? turn : ahead.findIndex(({ text }) => !isQuestion(text));
  if (offset < 0) return undefined;
  const reply = sentences
    .slice(at + 1 + offset, at + 5 + offset)
    .filter(({ text, speaker }) => speaker === ahead[offset]?.speaker && !isQuestion(text));
  return reply.reduce((sum, { words }) => sum + words.length, 0) >= FEWEST_REPLY_WORDS ? at + 1 + offset : undefined;
}

export function findAsked(sentences: readonly Sentence[]): Asked[] {
  return sentences.flatMap(({ text, speaker, words }, at) => {
    // A question in quotation marks is someone else's, in a story.
    const said = words.length <= 80 && !/["“”]/.test(text) ? questionIn(text) : undefined;
    const replyAt = said ? findReply(sentences, at) : undefined;
    if (!said || replyAt === undefined) return [];
    const replier = sentences[replyAt]?.speaker;
    const name = replier !== speaker && isNamed(replier) ? replier : undefined;
    const question = name ? aboutReplier(said, name) : said;
    const { length } = question.split(' ');
    // A speaker who starts again leaves two questions run together.
    if (/ (?:which|what|how) (?:\w+ ){0,2}(?:would|is|are|were) /.test(question)) return [];
    const bare = (name ? question.replace(name, 'Name') : question).replace(IMPERSONAL, '');
    if (length < WORDS.fewest || length > WORDS.most || needsContext(bare)) return [];
    return [{ question: `${capitalised(question)}?`, at, replyAt }];
  });
}
