// Questions that a person might ask of an item, each with the words that seem to answer it.
import { intentOf } from '../answers/intent.js';
import type { Mention } from '../contracts/insights.js';
import type { Asked } from './asked-questions.js';
import { isNamed } from './cast.js';
import { isFunctionWord, timesHeard } from './english.js';
import type { Source } from './key-points.js';
import { withoutLeadIn } from './plain-wording.js';
import { isQuestion, isSpoken, type Sentence } from './sentences.js';
import { standing } from './standing.js';
import { type Answered, questionsOfForm, questionsOfTopic } from './statement-questions.js';
import { isShort } from './subjects.js';
import { commonest } from './terms.js';
import { distinct, flatten, holds, isWellKnown, type Topic } from './topics.js';

export interface Suggestion {
  question: string;
  /** How it came about. A list is made of several kinds, so that it does not read as a form. */
  kind: 'asked' | 'open' | Answered['kind'];
  /** The key of the topic that it asks about. */
  topic: string;
  /** What answers it, with the speakers' names. */
  evidence: string;
}

type Drafted = Pick<Suggestion, 'question' | 'kind'> & { topic: Topic; at: number; asker?: Sentence };

const FEWEST_QUESTIONS = 4;
const MOST_QUESTIONS = 5;
const KINDS: Record<Suggestion['kind'], { worth: number; most: number }> = {
  asked: { worth: 1.2, most: 4 },
  reason: { worth: 1, most: 2 },
  definition: { worth: 0.8, most: 2 },
  fact: { worth: 0.8, most: 2 },
  aspect: { worth: 0.8, most: 3 },
  comparison: { worth: 0.6, most: 1 },
  opinion: { worth: 0.3, most: 1 },
  open: { worth: -1, most: 2 },
};
const MOST_DRAFTS = 20;
const TOPICS_ASKED_OF = 50;
const LEADING_TOPICS = 24;
/** The interest of a name, a phrase or a technical word, as against that of "products" or "jobs". */
const TELLING = { ifDrafted: 0.42, ifAsked: 0.35 };
const EVIDENCE_WORDS = 45;

/** It ends before the next question, which would draw the judge's attention. */
function windowAt(sentences: readonly Sentence[], at: number): Sentence[] {
  const ahead = sentences.slice(at, at + 8);
  let words = 0;
  const end = ahead.findIndex((sentence) => {
    const isEnd = words >= EVIDENCE_WORDS || (words > 10 && isQuestion(sentence.text));
    words += sentence.words.length;
    return isEnd;
  });
  return end < 0 ? ahead : ahead.slice(0, end);
}

function transcribe(sentences: readonly Sentence[]): string {
  return sentences
    .map(({ speaker, text }, nth) =>
      speaker && speaker !== sentences[nth - 1]?.speaker ? `${speaker}: ${text}` : text,
    )
    .join(' ')
    .slice(0, 600);
}

/** "What's the story?" is whole as grammar, but asks about nothing that a newcomer could know. */
function subjectOf(question: string, { sentences, topics }: Source): Topic | undefined {
  const flat = flatten(question);
  const isAny = isShort(sentences);
  // A yes or a no is worth asking for only of a main topic.
  const most = !/^(?:wh|how)/i.test(question) ? 5 : isAny ? Infinity : TOPICS_ASKED_OF;
  const isTelling = ({ uses, interest }: Topic): boolean => isAny || (uses.length > 2 && interest > TELLING.ifAsked);
  // "Who will go first?" is not about Go.
  const isMeant = ({ isName, key, label }: Topic): boolean => !isName || key !== label || question.includes(label);
  return topics.slice(0, most).find((topic) => isTelling(topic) && holds(flat, topic) && isMeant(topic));
}

function fromStatements(source: Source): Drafted[] {
  const { sentences, topics } = source;
  const leading = distinct(topics, LEADING_TOPICS).filter(
    ({ interest }, rank) => rank < 2 || interest > TELLING.ifDrafted,
  );
  const inside = new Set<string>();
  for (const { words } of sentences) for (const { text, gap } of words) if (gap === ' ') inside.add(text);
  const isName = (word: string): boolean =>
    timesHeard(word.toLowerCase()) === 0 || (inside.has(word) && !isFunctionWord(word.toLowerCase()));
  const ofForm = sentences.flatMap((sentence, at) =>
    questionsOfForm(sentence, isName).flatMap((answered) => {
      const topic = subjectOf(answered.question, source);
      return topic ? [{ ...answered, at, topic }] : [];
    }),
  );
  const ofTopics = leading.flatMap((topic) => {
    const rivals = leading.filter((other) => other !== topic);
    return [...new Set(topic.uses)].flatMap((at) =>
      questionsOfTopic(sentences[at]!, topic, rivals).map((answered) => ({ ...answered, at, topic })),
    );
  });
  return [...ofForm, ...ofTopics].filter(({ kind, topic }) => kind !== 'definition' || !isWellKnown(topic));
}

/** For when too little else is found. Whoever says most about a main topic has something to say about it. */
function openQuestions({ sentences, topics }: Source): Drafted[] {
  const main = distinct(topics, 6).filter(
    ({ interest, uses, isUsual }) => interest > TELLING.ifDrafted && uses.length > 4 && !isUsual,
  );
  return main.slice(0, 4).flatMap((topic): Drafted[] => {
    const said = topic.uses.map((at) => ({ at, sentence: sentences[at]! }));
    const counts = new Map<string, number>();
    for (const {
      sentence: { speaker = '' },
    } of said)
      counts.set(speaker, (counts.get(speaker) ?? 0) + 1);
    const speaker = commonest(counts);
    const [best] = said
      .filter(({ sentence }) => (sentence.speaker ?? '') === speaker)
      .slice(0, 30)
      .map((use) => ({ ...use, worth: standing(use.sentence, withoutLeadIn(use.sentence.text), 0) }))
      .sort((a, b) => b.worth - a.worth);
    if (!best) return [];
    const who =
      speaker && isNamed(speaker) ? `does ${speaker}` : isSpoken(best.sentence) ? 'do they' : 'does the document';
    return [{ kind: 'open', question: `What ${who} say about ${topic.phrase}?`, topic, at: best.at }];
  });
}

/** Best first. The same question may come twice, with different evidence. */
export function draftQuestions(source: Source, asked: readonly Asked[]): Suggestion[] {
  const { sentences, topics, interviewers } = source;
  const own = asked.flatMap(({ question, at, replyAt }): Drafted[] => {
    const topic = subjectOf(question, source);
    return topic ? [{ question, kind: 'asked', topic, at: replyAt, asker: sentences[at] }] : [];
  });
  const isByInterviewer = (at: number): boolean => interviewers.includes(sentences[at]?.speaker ?? '');
  const worth = ({ kind, topic, at }: Drafted): number =>
    KINDS[kind].worth - (isByInterviewer(at) ? 0.5 : 0) + topic.weight / (topics[0]?.weight ?? 1);
  const times = new Map<string, number>();
  return (
    [...own, ...fromStatements(source), ...openQuestions(source)]
      // "Which books did the judges mention?" would be answered with every book that the item mentions.
      .filter(({ question }) => intentOf(question).kind === 'question')
      .filter(({ question }) => !interviewers.some((name) => question.includes(name)))
      .sort((a, b) => worth(b) - worth(a))
      .filter(({ question }) => times.set(question, (times.get(question) ?? 0) + 1).get(question)! <= 2)
      .slice(0, MOST_DRAFTS)
      .map(({ at, topic, asker, ...draft }) => {
        const asking = asker ? [{ ...asker, text: draft.question }] : [];
        return { ...draft, topic: topic.key, evidence: transcribe([...asking, ...windowAt(sentences, at)]) };
      })
  );
}

/** Lists are answered from the mentions, so these cannot go unanswered. */
function listQuestions(mentions: readonly Mention[]): string[] {
  return [
    mentions.some(({ recommended }) => recommended) && 'What is recommended?',
    mentions.some(({ type }) => type === 'book') && 'Which books are mentioned?',
    mentions.some(({ type }) => type === 'website') && 'Which websites are mentioned?',
  ].filter((question) => question !== false);
}

function addsTo(picked: readonly Suggestion[], { question, kind, topic }: Suggestion): boolean {
  const ofKind = picked.filter((each) => each.kind === kind);
  const ofTopic = picked.filter((each) => each.topic === topic);
  if (ofKind.length >= KINDS[kind].most || picked.some((each) => each.question === question)) return false;
  if (kind === 'open') return ofTopic.length === 0 && picked.length < FEWEST_QUESTIONS - 1;
  if (kind === 'opinion') return ofTopic.length === 0;
  return ofTopic.length < 2 && !(kind === 'definition' && ofTopic.some((each) => each.kind === kind));
}

export function pickQuestions(
  drafts: readonly Suggestion[],
  mentions: readonly Mention[],
  hasPoints: boolean,
): string[] {
  const picked: Suggestion[] = [];
  for (const draft of drafts) if (addsTo(picked, draft)) picked.push(draft);
  const lists = listQuestions(mentions).slice(0, 2);
  const own = picked.slice(0, MOST_QUESTIONS - Math.min(1, lists.length)).map(({ question }) => question);
  const questions = [...own, ...lists].slice(0, MOST_QUESTIONS);
  return questions.length < FEWEST_QUESTIONS && hasPoints ? [...questions, 'What are the main points?'] : questions;
}
