import type { Mention } from '../contracts/insights.js';
import { disfluency, isQuestion, type Sentence } from './sentences.js';
import type { Term, Terms } from './topics.js';

const MOST_QUESTIONS = 5;
const OPENS_QUESTION = /^(?:(?:so|and|but|well|now|okay),? )*((?:what|how|why|when|where|who|which)\b[^,"“:;]+\?)$/i;
const NEEDS_CONTEXT =
  /\b(?:i|me|my|we|our|us|you|your|he|she|they|them|their|it|its|this|that|these|those|there|here|then|else|about)\b/i;
/** A question that is followed by less than this was rhetorical, or went unanswered. */
const FEWEST_REPLY_WORDS = 20;

/** Questions that the item itself puts and answers, where they make sense out of context. */
function questionsAsked(sentences: readonly Sentence[], terms: Terms, topics: readonly Term[]): string[] {
  return sentences.flatMap((sentence, index) => {
    const question = OPENS_QUESTION.exec(sentence.text)?.[1];
    if (!question || NEEDS_CONTEXT.test(question) || disfluency(sentence) > 0 || sentence.words.length > 16) return [];
    const reply = sentences.slice(index + 1, index + 4).filter(({ text }) => !isQuestion(text));
    const isAnswered = reply.reduce((sum, { words }) => sum + words.length, 0) >= FEWEST_REPLY_WORDS;
    const isOnTopic = topics.some(({ key }) => terms.bySentence[index]?.includes(key));
    return isAnswered && isOnTopic ? [question.charAt(0).toUpperCase() + question.slice(1)] : [];
  });
}

/** Each is built on something that the item is known to hold, so that none leads to "the sources do not say". */
export function suggestQuestions(
  sentences: readonly Sentence[],
  terms: Terms,
  topics: readonly Term[],
  mentions: readonly Mention[],
): string[] {
  const lists = [
    mentions.some(({ recommended }) => recommended) && 'What is recommended?',
    mentions.some(({ type }) => type === 'book') && 'Which books are mentioned?',
    mentions.some(({ type }) => type === 'website') && 'Which websites are mentioned?',
  ].filter((question) => question !== false);
  const asked = questionsAsked(sentences, terms, topics).slice(0, 2);
  const aboutTopics = topics
    .filter(({ label }) => !asked.some((question) => question.includes(label)))
    .map(({ label }) => `What is said about ${/^\p{Lu}/u.test(label) ? label : `“${label}”`}?`);
  const ofSubject = [...new Set([...asked, ...aboutTopics])].slice(0, MOST_QUESTIONS - Math.min(2, lists.length));
  return [...ofSubject, ...lists].slice(0, MOST_QUESTIONS);
}
