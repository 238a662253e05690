import type { Mention, Quote } from '../contracts/insights.js';
import type { Passage } from '../text/passage.js';
import { findAdverts, findRepeats, isBackMatter, isPleasantry } from './asides.js';
import { findChapters, type FoundChapter } from './chapters.js';
import { findMentions } from './mentions.js';
import { type Profile, profileOf } from './profile.js';
import { adviceIn } from './recommendations.js';
import { locationOf, type Sentence, sentencesOf } from './sentences.js';
import { suggestQuestions } from './suggested-questions.js';
import { summarise } from './summary.js';
import { distinctTopics, findTerms, rankTerms } from './topics.js';

const TOPICS = 8;

export interface ItemText {
  title?: string;
  /** The publisher's, as plain text. */
  description?: string | null;
  passages: readonly Passage[];
  language: string | undefined;
  /** The text of a few other episodes of the same show, from which its standing intro and adverts are told. */
  siblingTexts?: readonly string[];
}

export interface Reading {
  wordCount: number;
  summary: string | null;
  keyPoints: Quote[];
  chapters: FoundChapter[];
  /** The text of each chapter whose title is only its topics. Empty when the titles are the item's own headings. */
  chapterTexts: string[];
  topics: string[];
  profile: Profile;
  /** For each passage, how much of it is the item's subject rather than an aside, in characters. */
  passageWeights: number[];
  speakers: string[];
  /** Sentences that recommend something without naming it: "I recommend oiling the chain daily." */
  advice: Quote[];
  suggestedQuestions: string[];
  /** What follows each suggested question that the item itself puts. */
  answeredBy: { question: string; reply: string }[];
  mentions: Mention[];
}

function withoutAsides(sentences: Sentence[], siblingTexts: readonly string[]): Sentence[] {
  const adverts = findAdverts(sentences);
  const repeats = findRepeats(sentences, siblingTexts);
  const rest = sentences.filter(
    (sentence, index) =>
      !adverts.has(index) && !repeats.has(index) && !isPleasantry(sentence.text) && !isBackMatter(sentence),
  );
  return rest.length > 0 ? rest : sentences;
}

function toQuote(sentence: Sentence): Quote {
  return { quote: sentence.text, ...locationOf(sentence) };
}

/** Everything that can be learned from an item without a model. */
export function readItem(text: ItemText): Reading {
  const { passages, language, siblingTexts = [] } = text;
  const byPassage = passages.map((passage) => sentencesOf([passage]));
  const everything = byPassage.flat();
  const sentences = withoutAsides(everything, siblingTexts);
  const body = new Set(sentences);
  const terms = findTerms(sentences, language);
  const ranked = rankTerms(terms.byKey.values());
  const topics = distinctTopics(ranked, TOPICS);
  const mentions = findMentions(everything, language);

  const parts = findChapters(sentences, terms).map(({ first, title }, nth, all) => ({
    title,
    sentences: sentences.slice(first, all[nth + 1]?.first),
  }));
  const chapters = parts.map(({ title, sentences: [opening] }, nth) => {
    const end = parts[nth + 1]?.sentences[0]?.start ?? everything.at(-1)?.end;
    return { title, quote: opening?.text, ...locationOf({ ...opening, end, speaker: undefined }) };
  });

  const keyPoints = summarise(sentences, terms).map(toQuote);
  const suggestedQuestions = suggestQuestions(sentences, terms, topics, mentions);
  const answeredBy = suggestedQuestions.flatMap((question) => {
    const at = sentences.findIndex(({ text }) => text.endsWith(question.slice(1)));
    const reply = sentences.slice(at + 1, at + 4).map(({ text }) => text);
    return at < 0 ? [] : [{ question, reply: reply.join(' ') }];
  });
  return {
    wordCount: everything.reduce((sum, { words }) => sum + words.length, 0),
    summary: keyPoints.map(({ quote }) => quote).join(' ') || null,
    keyPoints,
    chapters,
    chapterTexts: parts
      .filter(({ title, sentences: [opening] }) => title !== opening?.section)
      .map((part) => part.sentences.map(({ text }) => text).join(' ')),
    topics: topics.map(({ label }) => label),
    profile: profileOf(ranked, mentions, sentences),
    passageWeights: byPassage.map((own) => own.reduce((sum, each) => sum + (body.has(each) ? each.text.length : 0), 0)),
    speakers: [...new Set(everything.flatMap(({ speaker }) => speaker ?? []))],
    advice: adviceIn(sentences, mentions).map(toQuote),
    suggestedQuestions,
    answeredBy,
    mentions,
  };
}
