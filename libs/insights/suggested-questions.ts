// Questions that a person might ask of an item, each with the words that seem to answer it.
import type { Mention } from '../contracts/insights.js';
import type { Asked } from './asked-questions.js';
import { isNamed } from './cast.js';
import { isFunctionWord, timesHeard } from './english.js';
import { withoutLeadIn } from './plain-wording.js';
import { isQuestion, isSpoken, type Sentence } from './sentences.js';
import { standing } from './standing.js';
import { type Answered, questionsOfForm, questionsOfTopic } from './statement-questions.js';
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
const LEADING_TOPICS = 24;
/** The interest of a name, a phrase or a technical word, as against that of "products" or "jobs". */
const TELLING = 0.42;
const EVIDENCE_WORDS = 45;

function windowAt(sentences: readonly Sentence[], at: number): Sentence[] {
  let words = 0;
  return sentences.slice(at, at + 8).filter(({ words: { length } }) => (words += length) - length < EVIDENCE_WORDS);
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
function subjectOf(question: string, topics: readonly Topic[], isShort: boolean): Topic | undefined {
  const flat = flatten(question);
  // A yes or a no is worth asking for only of a main topic.
  const among = /^(?:wh|how)/i.test(question) ? topics : topics.slice(0, 5);
  return among.find(
    (topic) =>
      (isShort || (topic.uses.length > 2 && topic.interest > TELLING - 0.07)) &&
      holds(flat, topic) &&
      (!topic.isName || topic.key !== topic.label || question.includes(topic.label)),
  );
}

function fromStatements(sentences: readonly Sentence[], topics: readonly Topic[], isShort: boolean): Drafted[] {
  const leading = distinct(topics, LEADING_TOPICS).filter((topic, rank) => rank < 2 || topic.interest > TELLING);
  const names = new Set(
    sentences.flatMap(({ words }) =>
      words
        .slice(1)
        .filter(({ gap }) => gap === ' ')
        .map(({ text }) => text),
    ),
  );
  const ofForm = sentences.flatMap((sentence, at) =>
    questionsOfForm(
      sentence,
      (word) => timesHeard(word.toLowerCase()) === 0 || (names.has(word) && !isFunctionWord(word.toLowerCase())),
    ).flatMap((answered) => {
      const topic = subjectOf(answered.question, topics, isShort);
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
function openQuestions(sentences: readonly Sentence[], topics: readonly Topic[]): Drafted[] {
  const main = distinct(topics, 6).filter(
    ({ interest, uses, isUsual }) => interest > TELLING && uses.length > 4 && !isUsual,
  );
  return main.slice(0, 4).flatMap((topic) => {
    const said = topic.uses.filter((at) => !isQuestion(sentences[at]!.text));
    const counts = new Map<string, number>();
    for (const { speaker = '' } of said.map((at) => sentences[at]!))
      counts.set(speaker, (counts.get(speaker) ?? 0) + 1);
    const speaker = counts.size > 0 ? commonest(counts) : '';
    const worth = (at: number): number => standing(sentences[at]!, withoutLeadIn(sentences[at]!.text), 0);
    const [at] =
      said
        .filter((each) => (sentences[each]!.speaker ?? '') === speaker)
        .slice(0, 30)
        .map((each) => [each, worth(each)] as const)
        .sort((a, b) => b[1] - a[1])[0] ?? [];
    if (at === undefined) return [];
    const who =
      speaker && isNamed(speaker) ? `does ${speaker}` : isSpoken(sentences[at]!) ? 'do they' : 'does the document';
    return [{ kind: 'open' as const, question: `What ${who} say about ${topic.phrase}?`, topic, at }];
  });
}

/** Best first. The same question may come twice, with different evidence. */
export function draftQuestions(
  sentences: readonly Sentence[],
  topics: readonly Topic[],
  asked: readonly Asked[],
  interviewers: readonly string[],
): Suggestion[] {
  const isShort = sentences.length < 60;
  const own = asked.flatMap(({ question, at, replyAt }): Drafted[] => {
    const topic = subjectOf(question, topics, isShort);
    return topic ? [{ question, kind: 'asked', topic, at: replyAt, asker: sentences[at] }] : [];
  });
  const isByInterviewer = (at: number): boolean => interviewers.includes(sentences[at]?.speaker ?? '');
  const worth = ({ kind, topic, at }: Drafted): number =>
    KINDS[kind].worth - (isByInterviewer(at) ? 0.5 : 0) + topic.weight / (topics[0]?.weight ?? 1);
  const times = new Map<string, number>();
  return [...own, ...fromStatements(sentences, topics, isShort), ...openQuestions(sentences, topics)]
    .filter(({ kind, at }) => !isByInterviewer(at) || (kind !== 'opinion' && kind !== 'open'))
    .sort((a, b) => worth(b) - worth(a))
    .filter(({ question }) => times.set(question, (times.get(question) ?? 0) + 1).get(question)! <= 2)
    .slice(0, MOST_DRAFTS)
    .map(({ at, topic, asker, ...draft }) => {
      const asking = asker ? [{ ...asker, text: draft.question }] : [];
      return { ...draft, topic: topic.key, evidence: transcribe([...asking, ...windowAt(sentences, at)]) };
    });
}

/** Lists are answered from the mentions, so these cannot go unanswered. */
function listQuestions(mentions: readonly Mention[]): string[] {
  return [
    mentions.some(({ recommended }) => recommended) && 'What is recommended?',
    mentions.some(({ type }) => type === 'book') && 'Which books are mentioned?',
    mentions.some(({ type }) => type === 'website') && 'Which websites are mentioned?',
  ].filter((question) => question !== false);
}

export function pickQuestions(
  drafts: readonly Suggestion[],
  mentions: readonly Mention[],
  hasPoints: boolean,
): string[] {
  const picked: Suggestion[] = [];
  for (const draft of drafts) {
    const alike = (field: 'question' | 'kind' | 'topic'): number =>
      picked.filter((each) => each[field] === draft[field]).length;
    if (
      alike('question') === 0 &&
      alike('topic') < (draft.kind === 'open' || draft.kind === 'opinion' ? 1 : 2) &&
      alike('kind') < KINDS[draft.kind].most
    )
      picked.push(draft);
  }
  const lists = listQuestions(mentions).slice(0, 2);
  const own = picked.slice(0, MOST_QUESTIONS - Math.min(1, lists.length)).map(({ question }) => question);
  const questions = [...own, ...lists].slice(0, MOST_QUESTIONS);
  return questions.length < FEWEST_QUESTIONS && hasPoints ? [...questions, 'What are the main points?'] : questions;
}
