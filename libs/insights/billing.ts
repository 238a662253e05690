// What an item is said to be about: by its publisher, and by whoever opens it.
import { splitSentences } from '../text/sentences.js';
import { isAside } from './asides.js';
import { needsContext } from './plain-wording.js';
import { isQuestion, type Sentence } from './sentences.js';

export interface Announcement {
  sentence: Sentence;
  /** What follows "we are talking about", if it can be read alone. */
  subject: string | undefined;
  /** It speaks of the whole episode, rather than perhaps of its first part. */
  isOfWhole: boolean;
  /** It comes straight after the greetings. */
  isFirstThing: boolean;
}

/** Hosts chat for up to five minutes first. Later on, the same words only steer the talk. */
const OPENING_WORDS = 900;
const FIRST_SENTENCES = 15;
const OF_WHOLE = /\b(?:today|tonight|topic|here to|this (?:time|week|episode|show))\b/i;
const ANNOUNCES = new RegExp(
  [
    String.raw`(?:\b(?:we|i|he|she|they)(?:['’](?:re|ll|m|s)| are| will| am| is| want| wanted| wanna)|\b(?:here|joins us|excited|going) to)(?: (?!not|never|were|was|been|\w+n['’]t)[\w'’]+){0,5}? ` +
      String.raw`(?:(?:talk|chat|speak|learn)(?:t?ing)?(?: [\w'’]+){0,6}? about|discuss(?:ing)?|(?:dig|digging|dive|diving) into|(?:look|looking) at|explor(?:e|ing)|focus(?:ing)? on) `,
    String.raw`\b(?:topic|subject|theme)(?: (?:for|of))?(?: today| tonight| this \w+| the day)? is(?: going to be| gonna be)?(?: about)? `,
    String.raw`\b(?:this|today['’]s) (?:episode|show|meeting|lecture|talk) is(?: going to be| gonna be)?(?: all)? about `,
  ].join('|'),
  'i',
);
const SAYS_WHEN = /\b(?:today|tonight|this (?:time|week|episode)),? we(?:['’]re| are| will|['’]ll)\b/i;
const ENDS_SUBJECT =
  /[,;:!?(…"“]|\.(?:\.| |$)| -+ |(?:^| )(?:today|tonight|this week|here|again|with|which|because|so|but|as well|a (?:little|bit)|[io]n this)\b/;
const LONGEST_SUBJECT_WORDS = 12;

function subjectAfter(rest: string): string | undefined {
  const [clause = ''] = rest.split(ENDS_SUBJECT, 1);
  const parts = clause.split(' and ');
  const dangling = parts.findIndex((part) => needsContext(part) || /^(?:some|a (?:bunch|lot|few|couple))\b/.test(part));
  const subject = parts
    .slice(0, dangling < 0 ? undefined : dangling)
    .join(' and ')
    .trim();
  const isCutShort = /\b(?:and|or|the|an?|of|to|in|for|is|are|how|what|why|like)$/.test(subject);
  return subject && !isCutShort && subject.split(' ').length <= LONGEST_SUBJECT_WORDS ? subject : undefined;
}

export function openingOf(sentences: readonly Sentence[], mostWords = OPENING_WORDS): Sentence[] {
  let words = 0;
  const end = sentences.findIndex((sentence) => (words += sentence.words.length) > mostWords);
  return sentences.slice(0, end < 0 ? undefined : end + 1);
}

/** The opening sentences that say what is coming. */
export function findAnnouncements(sentences: readonly Sentence[]): Announcement[] {
  return openingOf(sentences).flatMap((sentence, nth) => {
    const { text } = sentence;
    const cue = ANNOUNCES.exec(text);
    if (isQuestion(text) || (!cue && !SAYS_WHEN.test(text))) return [];
    const subject = cue ? subjectAfter(text.slice(cue.index + cue[0].length)) : undefined;
    return [{ sentence, subject, isOfWhole: OF_WHOLE.test(text), isFirstThing: nth < FIRST_SENTENCES }];
  });
}

const STEERS =
  /\b(?:(?:let['’]s|(?:want(?:ed)?|like|love) to|wanna|c(?:an|ould) (?:you|we))(?: [\w'’]+){0,3}? (?:(?:talk|hear|ask)(?: [\w'’]+){0,4}? about|(?:dive|dig|get) into|(?:move on|turn) to)|tell us(?: \w+){0,4}? about) /i;

/** What follows "let's talk about", if it can be read alone. */
export function steeredTo(sentence: string): string | undefined {
  const cue = STEERS.exec(sentence);
  return cue && !sentence.includes('"') ? subjectAfter(sentence.slice(cue.index + cue[0].length)) : undefined;
}

/** Show notes open with what the episode is about, and go on to links, credits and appeals. */
const BLURB = { sentences: 6, characters: 2000 };

/** The sentences of prose that a publisher's description opens with. */
export function blurbOf(description: string): string[] {
  const text = description.slice(0, BLURB.characters);
  return splitSentences(text)
    .slice(0, BLURB.sentences)
    .map(({ from, to }) => text.slice(from, to))
    .filter(
      (sentence) =>
        /[.!?。！？]["”)]?$/.test(sentence) && !/:\/\/|www\.|@|\.\.\.$/.test(sentence) && !isAside(sentence),
    );
}
